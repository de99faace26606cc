is_ready:
  target:
    entity:
      integration: projector_control
      domain: media_player
  fields:
    behavior:
      required: true
      default: any
      selector:
        automation_behavior:
          mode: condition
