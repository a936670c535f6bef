extends Node
## Uses exported scenes as a game's scripts and the editor do, and reports what happens.

const Images := preload("res://images.gd")


func _ready() -> void:
	ResourceLoader.add_resource_format_loader(Images.new(), true)
	var result := {
		"labels": _go_to_labels(),
		"freed": await _free_children(),
		"sounds": await _listen(),
		"field": await _change_text(),
		"baked": _follow_baked_child(),
		"editor": await _edit(),
	}
	JavaScriptBridge.get_interface("window").result = JSON.stringify(result)


## Adds an export's main scene, and returns its movie, which then moves only by `tick`.
func _start(folder: String) -> Node2D:
	var stage: Node = load("res://%s/main.tscn" % folder).instantiate()
	add_child(stage)
	var movie: Node2D = stage.get_node("Movie")
	movie.set_process(false)
	return movie


func _go_to_labels() -> Array:
	var movie := _start("plain")
	var frames := []
	for label in [&"third", "second", 1]:
		movie.goto_and_stop(label)
		frames.append(movie.current_frame)
	return frames


func _free_children() -> Array:
	var movie := _start("plain")
	for path in ["hero/hand", "masked_3/clipped", "depth_3", "total/Art"]:
		movie.get_node(path).queue_free()
	await get_tree().process_frame
	await get_tree().process_frame
	var frames := []
	for tick in 4:
		movie.tick()
		frames.append(movie.current_frame)
	# This frees a clip while its parent walks its children.
	var hero := movie.get_node("hero")
	movie.entered_frame.connect(func(_frame): hero.free(), CONNECT_ONE_SHOT)
	movie.tick()
	movie.get_node("masked_3").free()
	movie.goto_and_play("third")
	frames.append(movie.current_frame)
	movie.get_parent().free()
	return frames


func _listen() -> Array:
	var movie := _start("plain")
	var heard := []
	movie.sound_cued.connect(func(cue): heard.append([movie.current_frame, cue.name, cue.sync]))
	await get_tree().process_frame
	for tick in 3:
		movie.tick()
	return heard


func _change_text() -> Dictionary:
	var label: Label = _start("labels").get_node("total/Label")
	var initial := label.text
	label.text = "Score 120"
	await get_tree().process_frame
	label.owner.tick()
	return {
		"initial": initial,
		"text": label.text,
		"variable": label.get_meta("variable"),
		"size": label.label_settings.font_size,
		"color": label.label_settings.font_color.to_html(false),
		"is_right_aligned": label.horizontal_alignment == HORIZONTAL_ALIGNMENT_RIGHT,
		"box": [label.position.x, label.position.y, label.size.x, label.size.y],
	}


func _follow_baked_child() -> Array:
	var movie := _start("plain")
	var hand: Node2D = movie.get_node("hero/hand")
	movie.tick()
	return [hand.global_position.x, hand.is_visible_in_tree(), movie.get_node("hero").recipe > 0]


## Returns every property that a scene file would get from a node and its children.
func _saved(root: Node) -> String:
	var scene := PackedScene.new()
	scene.pack(root)
	var state := scene.get_state()
	var lines := []
	for node in state.get_node_count():
		lines.append(state.get_node_path(node))
		for index in state.get_node_property_count(node):
			var value: Variant = state.get_node_property_value(node, index)
			lines.append([state.get_node_property_name(node, index), value])
	return str(lines)


## This runtime has no editor, so the scripts are told that they are in one, and get its messages.
func _edit() -> Dictionary:
	var script: Script = load("res://plain/swf/swf_clip.gd")
	script.in_editor = true
	var movie: Node2D = load("res://plain/scenes/timeline_0.tscn").instantiate()
	var before := _saved(movie)
	add_child(movie)
	var result := {"is_tool": script.is_tool()}
	while movie.current_frame != 2:
		await movie.entered_frame
	result["previews"] = _saved(movie) != before
	movie.propagate_notification(NOTIFICATION_EDITOR_PRE_SAVE)
	result["saves_no_change"] = _saved(movie) == before
	movie.propagate_notification(NOTIFICATION_EDITOR_POST_SAVE)
	result["x_after_save"] = movie.get_node("hero").position.x

	movie.preview = false
	await get_tree().create_timer(0.2).timeout
	result["frame_without_preview"] = movie.current_frame
	movie.get_node("AnimationPlayer").seek(2.0 / movie.frame_rate, true)
	await get_tree().process_frame
	await get_tree().process_frame
	result["frame_after_seek"] = movie.current_frame
	return result
