is_ready:
  # Not by integration: the editor could not count that for a device or an area.
  target:
    entity:
      domain: media_player
      device_class: projector
  fields:
    behavior:
      required: true
      default: any
      selector:
        automation_behavior:
          mode: condition
    for:
      required: true
      default: 00:00:00
      selector:
        duration:
