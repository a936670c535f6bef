extends Node2D
## Shows frames of sheet.tres as plan.json says, and reports the resource to the browser.


## The web runtime has no importer, so this reads the images.
class Images:
	extends ResourceFormatLoader

	func _get_recognized_extensions() -> PackedStringArray:
		return PackedStringArray(["png"])

	func _handles_type(type: StringName) -> bool:
		return type == &"Texture2D"

	func _load(path: String, _original: String, _threads: bool, _cache: int) -> Variant:
		var image := Image.new()
		image.load_png_from_buffer(FileAccess.get_file_as_bytes(path))
		image.fix_alpha_edges()
		return ImageTexture.create_from_image(image)


func _ready() -> void:
	ResourceLoader.add_resource_format_loader(Images.new(), true)
	RenderingServer.set_default_clear_color(Color.WHITE)
	var plan: Dictionary = JSON.parse_string(FileAccess.get_file_as_string("res://plan.json"))
	var frames: SpriteFrames = load("res://art/sheet.tres")
	var points := []
	for shown: Dictionary in plan.shown:
		var sprite := AnimatedSprite2D.new()
		sprite.sprite_frames = frames
		sprite.animation = shown.animation
		sprite.frame = int(shown.index)
		sprite.position = Vector2(shown.x, shown.y)
		sprite.flip_h = shown.get("flip", false)
		add_child(sprite)
		points.append(_points(frames, sprite))
	var animations := {}
	for animation in frames.get_animation_names():
		animations[animation] = {
			"length": frames.get_frame_count(animation),
			"rate": frames.get_animation_speed(animation),
			"loops": frames.get_animation_loop(animation),
		}
	await RenderingServer.frame_post_draw
	await RenderingServer.frame_post_draw
	var result := {"animations": animations, "points": points}
	JavaScriptBridge.get_interface("window").result = JSON.stringify(result)


func _points(frames: SpriteFrames, sprite: AnimatedSprite2D) -> Dictionary:
	var paths: Dictionary = frames.get_meta("points", {}).get(String(sprite.animation), {})
	var matrices := {}
	for path: String in paths:
		var m: Variant = paths[path][sprite.frame]
		matrices[path] = null if m == null else [m.x.x, m.x.y, m.y.x, m.y.y, m.origin.x, m.origin.y]
	return matrices
