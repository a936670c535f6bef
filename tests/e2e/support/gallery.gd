extends Node
## Plays several exports as plan.json says, and reports pictures of their frames to the browser.

const Images := preload("res://images.gd")
## Godot cannot read the screen of a very small viewport, which masks and blend modes need.
const MIN_VIEWPORT_SIZE := Vector2i(64, 64)


func _ready() -> void:
	ResourceLoader.add_resource_format_loader(Images.new(), true)
	var plan: Dictionary = JSON.parse_string(FileAccess.get_file_as_string("res://plan.json"))
	RenderingServer.set_default_clear_color(Color(plan.background))
	var pictures := []
	for export: Dictionary in plan.exports:
		pictures.append(await _pictures_of(export))
	JavaScriptBridge.get_interface("window").result = JSON.stringify(pictures)


## Returns a PNG file in base 64 for each of an export's shots.
func _pictures_of(export: Dictionary) -> Array:
	var viewport := SubViewport.new()
	viewport.render_target_update_mode = SubViewport.UPDATE_ALWAYS
	add_child(viewport)
	var stage: Node2D = load("res://%s/main.tscn" % export.folder).instantiate()
	viewport.add_child(stage)
	var movie := stage.get_node("Movie")
	movie.set_process(false)
	var pictures := []
	var frame := 1
	for shot: Dictionary in export.shots:
		var size := Vector2i(shot.size[0], shot.size[1])
		viewport.size = size.max(MIN_VIEWPORT_SIZE)
		stage.position = -Vector2(shot.corner[0], shot.corner[1])
		while frame < shot.frame:
			movie.tick()
			frame += 1
		for path: String in shot.get("goto", {}):
			movie.get_node(path).goto_and_stop(int(shot.goto[path]))
		await get_tree().process_frame
		await RenderingServer.frame_post_draw
		var image := viewport.get_texture().get_image().get_region(Rect2i(Vector2i.ZERO, size))
		pictures.append(Marshalls.raw_to_base64(image.save_png_to_buffer()))
	viewport.queue_free()
	return pictures
