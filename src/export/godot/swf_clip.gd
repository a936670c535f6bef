@tool
extends "swf_container.gd"
## A movie clip or button. The outermost clip keeps time, and advances all the clips inside it.
##
## Use the methods below as in ActionScript, or play one of the AnimationPlayer's animations.

signal entered_frame(frame: int)
## Emitted when this clip, or a clip inside it, enters a frame that starts or stops a sound. The cue
## has the sound's `name` and `id`, its number of `loops`, and its `sync`: "event", "start", "stop"
## or "stream".
signal sound_cued(cue: Dictionary)

const TIMELINE := "timeline"
## After a stall, the clip catches up by at most this many frames.
const MAX_CATCH_UP_FRAMES := 4.0
## Animations are sampled this far into a frame, so that rounding cannot miss the frame's key.
const SAMPLE_OFFSET := 0.25

## Whether the scripts run in the editor, where they must not leave changes in a saved scene.
static var in_editor := Engine.is_editor_hint()

## Whether the clip plays in the editor. If not, it moves only while its AnimationPlayer is played.
@export var preview := true:
	set(value):
		preview = value
		if in_editor and is_node_ready() and not parent_clip:
			_goto(1, plays and preview)
			_repaint()
@export var frame_rate := 24.0
## Whether the clip starts playing when it is placed. Buttons do not.
@export var plays := true
## Whether playback stops on the frames in `stops`, and follows the `jumps`.
@export var obey_stops := false
## The frames whose script had an unconditional stop().
@export var stops := PackedInt32Array()
## The unconditional goto of each frame that has one: the frame that it goes `to`, whether the clip
## `plays` from there, and whether it `runs_script` of that frame.
@export var jumps := {}
## The frame of each label.
@export var labels := {}
## The first frame of each animation.
@export var animation_starts := {}
## The sound cues of each frame that has any.
@export var sounds := {}

## The frame that is being shown, counted from 1.
var current_frame := 1

## The value that each object's `born` had on the previous frame.
var _previous_born := {}
## The value that each object's `ratio` had on the previous frame.
var _previous_ratio := {}
## The objects that have been placed and have not started yet, as keys.
var _new_objects := {}
## The time that has passed since the last tick, in frames.
var _pending_frames := 0.0
## False between the start of an animation and the moment its first frame is shown.
var _first_frame_shown := true
## True while the outermost clip shows its very first frame.
var _is_starting := false
## The frame whose sounds were cued last, or 0 for a new instance.
var _cued_frame := 0
## The values that the animated properties have in the scene file, by their paths.
var _stored_values := {}

@onready var _player: AnimationPlayer = $AnimationPlayer


func _ready() -> void:
	_find_objects()
	if in_editor:
		_remember_values()
	_player.animation_started.connect(func(_name): _first_frame_shown = false)
	var is_outermost := not _has_parent_clip()
	set_process(is_outermost)
	if is_outermost:
		_is_starting = true
		follow_parent(true)
		_is_starting = false
		if in_editor and not preview:
			stop()
		_repaint()


func _notification(what: int) -> void:
	if what == NOTIFICATION_EDITOR_PRE_SAVE:
		_restore_values()
	elif what == NOTIFICATION_EDITOR_POST_SAVE and not _stored_values.is_empty():
		_sample_timeline((current_frame - 1 + SAMPLE_OFFSET) / frame_rate)


func _process(delta: float) -> void:
	if in_editor:
		_follow_editor()
		if not preview and not _player.is_playing():
			return
	var elapsed_frames := delta * frame_rate * _player.speed_scale
	_pending_frames = minf(_pending_frames + elapsed_frames, MAX_CATCH_UP_FRAMES)
	while _pending_frames >= 1.0:
		_pending_frames -= 1.0
		tick()


## Advances the clip and everything inside it by one frame.
func tick() -> void:
	follow_parent(false)
	_repaint()


## Resumes playback from the current frame.
func play() -> void:
	_player.play(_player.assigned_animation)
	_first_frame_shown = true


## Stops on the current frame. The clips inside keep playing.
func stop() -> void:
	_player.pause()


## Jumps to a frame and plays from there. `frame` is a number from 1, or a label.
func goto_and_play(frame: Variant) -> void:
	_goto_frame_or_label(frame, true)


## Jumps to a frame and stops there. `frame` is a number from 1, or a label.
func goto_and_stop(frame: Variant) -> void:
	_goto_frame_or_label(frame, false)


func follow_parent(is_new: bool) -> void:
	if is_new:
		_previous_born.clear()
		_cued_frame = 0
		_goto(1, plays)
		return
	if _player.is_playing():
		_advance()
	for object in _objects:
		if is_instance_valid(object) and object.born:
			object.follow_parent(_new_objects.has(object))
	_new_objects.clear()


func forget(object: Node) -> void:
	super(object)
	_previous_born.erase(object)
	_previous_ratio.erase(object)
	_new_objects.erase(object)


func describe_frames() -> String:
	var text := describe_own_frame()
	for object in _objects:
		if object.born:
			text += object.describe_frames()
	return text


## Returns the current frame after a space, or nothing if the clip has only one frame.
func describe_own_frame() -> String:
	return " %d" % current_frame if _frame_count(TIMELINE) > 1 else ""


func _goto_frame_or_label(frame: Variant, then_play: bool) -> void:
	if frame is String or frame is StringName:
		if not labels.has(String(frame)):
			push_error('%s has no label "%s".' % [name, frame])
			return
		frame = labels[String(frame)]
	_goto(frame, then_play)
	_repaint()


## Moves on to the next frame of the current animation.
func _advance() -> void:
	var animation := _player.get_animation(_player.assigned_animation)
	var next := roundi(_player.current_animation_position * frame_rate)
	if _first_frame_shown:
		next += 1
	if next < _frame_count(_player.assigned_animation):
		_show(next)
	elif animation.loop_mode != Animation.LOOP_NONE:
		_show(0, _player.assigned_animation == TIMELINE)
	else:
		_player.pause()
		return
	_run_scripts()
	entered_frame.emit(current_frame)


func _goto(frame: int, then_play: bool) -> void:
	_player.play(TIMELINE)
	_show(clampi(frame, 1, _frame_count(TIMELINE)) - 1)
	if not then_play:
		_player.pause()
	_run_scripts()
	entered_frame.emit(current_frame)
	_start_new_objects()


func _start_new_objects() -> void:
	for object in _objects:
		if is_instance_valid(object) and object.born and _new_objects.has(object):
			object.follow_parent(true)
	_new_objects.clear()


## Obeys the stop or the jump of the current frame, and of each frame that it jumps to.
func _run_scripts() -> void:
	if not obey_stops:
		return
	var visited := {}
	while jumps.has(current_frame) and not visited.has(current_frame):
		visited[current_frame] = true
		var jump: Dictionary = jumps[current_frame]
		_jump(jump.to, jump.plays)
		if not jump.runs_script:
			return
	# Jumps that go round in a circle stop the clip too.
	if current_frame in stops or visited.has(current_frame):
		_player.pause()


## Goes to a frame. A label's animation stays the current one if it has that frame.
func _jump(frame: int, then_play: bool) -> void:
	var animation := String(_player.assigned_animation)
	var index: int = frame - animation_starts.get(animation, 1)
	if index < 0 or index >= _frame_count(animation):
		animation = TIMELINE
		index = frame - 1
	_player.play(animation)
	_show(index)
	if not then_play:
		_player.pause()


func _frame_count(animation: String) -> int:
	return roundi(_player.get_animation(animation).length * frame_rate)


## Shows a frame of the current animation, counted from 0.
func _show(index: int, has_looped := false) -> void:
	var previous_frame := current_frame
	var animation := _player.assigned_animation
	_first_frame_shown = true
	current_frame = animation_starts.get(String(animation), 1) + index
	var time := (index + SAMPLE_OFFSET) / frame_rate
	# When Godot seeks backwards and updates at once, it applies the next key instead of this one.
	# Seeking first and updating afterwards avoids that.
	_player.seek(time)
	_player.seek(time, true)
	if animation != TIMELINE and _player.get_animation(animation).get_track_count() == 0:
		_sample_timeline((current_frame - 1 + SAMPLE_OFFSET) / frame_rate)
	_find_new_objects(has_looped, current_frame < previous_frame)
	if current_frame != _cued_frame:
		var cued_before := _cued_frame
		_cued_frame = current_frame
		_cue_sounds(cued_before)


## Adds the objects that do not continue an instance of the previous frame to `_new_objects`.
func _find_new_objects(has_looped: bool, is_backward: bool) -> void:
	for object in _objects:
		var born_before: int = _previous_born.get(object, 0)
		var is_same_instance: bool = object.born == born_before
		if has_looped:
			is_same_instance = object.survives_loop
		elif is_backward and obey_stops and not jumps.is_empty():
			is_same_instance = object.ratio == _previous_ratio.get(object, 0)
		if object.born and (born_before == 0 or not is_same_instance):
			_new_objects[object] = true
		_previous_born[object] = object.born
		_previous_ratio[object] = object.ratio


## Applies the main animation's values at a time in seconds. This is needed after a save, and for
## clips with very many labels, whose animations are exported empty.
func _sample_timeline(time: float) -> void:
	var timeline := _player.get_animation(TIMELINE)
	for track in timeline.get_track_count():
		var path := timeline.track_get_path(track)
		var key := timeline.track_find_key(track, time)
		_set_property(path, timeline.track_get_key_value(track, key))


## Emits the sound cues of the frame that the clip has just entered.
func _cue_sounds(previous_frame: int) -> void:
	for cue: Dictionary in sounds.get(current_frame, []):
		if cue.from_frame == 0 or cue.from_frame == previous_frame:
			_emit_sound(cue)


func _emit_sound(cue: Dictionary) -> void:
	var clip: Node2D = self
	while clip:
		# The first frame is shown before the scene around the clip has connected to its signals.
		if _outermost()._is_starting:
			clip.emit_signal.call_deferred(&"sound_cued", cue)
		else:
			clip.sound_cued.emit(cue)
		clip = clip.parent_clip


## Returns whether the clip is on a timeline. One that a script has added keeps its own time.
func _has_parent_clip() -> bool:
	var parent := get_parent()
	if parent.has_method("update_mask"):
		parent = parent.get_parent()
	return owner != null and parent.has_method("tick")


## Notes the stored value of each animated property, before the preview changes it.
func _remember_values() -> void:
	var timeline := _player.get_animation(TIMELINE)
	for track in timeline.get_track_count():
		var path := timeline.track_get_path(track)
		var node := get_node_or_null(NodePath(path.get_concatenated_names()))
		if node:
			_stored_values[path] = node.get(path.get_subname(0))


## Puts the stored values back, so that the editor does not save those of the preview.
func _restore_values() -> void:
	for path: NodePath in _stored_values:
		_set_property(path, _stored_values[path])


func _set_property(path: NodePath, value: Variant) -> void:
	var node := get_node_or_null(NodePath(path.get_concatenated_names()))
	if node:
		node.set(path.get_subname(0), value)


## Shows the frame that the user has moved to in the editor's animation panel.
func _follow_editor() -> void:
	var animation := String(_player.assigned_animation)
	if _player.is_playing() or animation.is_empty():
		return
	var index := floori(_player.current_animation_position * frame_rate + SAMPLE_OFFSET)
	index = mini(index, _frame_count(animation) - 1)
	if animation_starts.get(animation, 1) + index != current_frame:
		_show(index)
		_start_new_objects()
		_repaint()
