name: Bug report
description: Your projector does not do what it should.
labels: [bug]
body:
  - type: markdown
    attributes:
      value: >-
        We have no projector of our own. The diagnostics download lets us play yours back,
        so with it we can usually reproduce a fault, and without it we usually cannot.
  - type: input
    id: model
    attributes:
      label: Projector
      description: The brand and the exact model, from its label.
    validations:
      required: true
  - type: dropdown
    id: link
    attributes:
      label: Connection
      options:
        - The projector's LAN port
        - The projector's LAN port, by PJLink
        - Serial cable or USB adapter
        - Serial-to-network gateway or ESPHome proxy
    validations:
      required: true
  - type: textarea
    id: what
    attributes:
      label: What happened
      description: What you did, what the projector did, and what Home Assistant showed.
    validations:
      required: true
  - type: textarea
    id: diagnostics
    attributes:
      label: Diagnostics download
      description: >-
        Make the fault happen. Within a minute, open the projector's device page, choose
        "Download diagnostics", and drop the file here. Its address, serial number, password
        and PIN are left out. If the projector cannot be added at all, give the error's text instead.
    validations:
      required: true
