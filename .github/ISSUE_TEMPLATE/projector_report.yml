name: Projector report
description: Tell us how your projector answers, whether or not it works. It takes a minute.
labels: [projector report]
body:
  - type: markdown
    attributes:
      value: >-
        We have no projector of our own, so every report helps. Switch the projector on, and run
        `projector-probe LINK --report projector.json` as the README describes. It changes nothing
        on the projector. If Home Assistant has an entry for it, disable that meanwhile.
  - type: input
    id: model
    attributes:
      label: Projector
      description: The brand and the exact model, from its label.
    validations:
      required: true
  - type: textarea
    id: report
    attributes:
      label: The report
      description: >-
        Drop projector.json here. It holds no password, address or serial number. If no projector
        answered there is no file: give the command's message, and say how it is connected.
    validations:
      required: true
  - type: textarea
    id: wrong
    attributes:
      label: What is wrong or missing
      description: Any printed value that differs from what the projector's own menu shows.
