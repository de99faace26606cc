became_ready: &common
  # Not by integration: the editor could not count that for a device or an area.
  target: &projector
    entity:
      domain: media_player
      device_class: projector
  fields:
    behavior: &behavior
      required: true
      default: each
      selector:
        automation_behavior:
          mode: trigger
    for: &for
      required: true
      default: 00:00:00
      selector:
        duration:

finished_cooling: *common

source_changed:
  target: *projector
  fields:
    from: &sources
      context:
        filter_target: target
      selector:
        state:
          attribute: source
          multiple: true
    to: *sources
    behavior: *behavior
    for: *for

signal_lost: *common
signal_found: *common
