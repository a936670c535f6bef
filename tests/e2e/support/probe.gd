extends Node
## Plays an export as plan.json says, and reports each node's global transform to the browser.

const SwfObject := preload("res://swf/swf_object.gd")
const Images := preload("res://images.gd")


func _ready() -> void:
	ResourceLoader.add_resource_format_loader(Images.new(), true)
	var plan: Dictionary = JSON.parse_string(FileAccess.get_file_as_string("res://plan.json"))
	var stage: Node = load("res://main.tscn").instantiate()
	add_child(stage)
	var movie := stage.get_node("Movie")
	var frames := []
	if plan.has("seconds"):
		await get_tree().create_timer(plan.seconds).timeout
	movie.set_process(false)
	if plan.has("animation"):
		movie.get_node("AnimationPlayer").play(plan.animation)
		movie.tick()
	if plan.has("label"):
		movie.goto_and_play(plan.label)
	for frame in int(plan.frames):
		if frame > 0:
			movie.tick()
		var rows := {}
		_collect(movie, [], movie.global_transform.affine_inverse(), rows)
		frames.append({"frame": movie.current_frame, "rows": rows})
	await RenderingServer.frame_post_draw
	await RenderingServer.frame_post_draw
	JavaScriptBridge.get_interface("window").result = JSON.stringify(frames, "", false, true)


func _collect(node: Node, depths: Array, to_movie: Transform2D, rows: Dictionary) -> void:
	for child in node.get_children():
		if not child is SwfObject:
			_collect(child, depths, to_movie, rows)
		elif child.visible:
			var own := depths + [child.depth]
			var m: Transform2D = to_movie * child.global_transform
			rows[",".join(own.map(func(it): return str(it)))] = {
				"name": child.name,
				"frame": child.get("current_frame"),
				"matrix": [m.x.x, m.x.y, m.y.x, m.y.y, m.origin.x, m.origin.y],
			}
			_collect(child, own, to_movie, rows)
