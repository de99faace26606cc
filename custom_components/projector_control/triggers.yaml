became_ready:
  target: &projector
    entity:
      integration: projector_control
      domain: media_player

finished_cooling:
  target: *projector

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

signal_lost: &signal
  target: *projector
  fields:
    for:
      required: true
      default: 00:00:00
      selector:
        duration:

signal_found: *signal
