# Our own assessment. Home Assistant grades only the integrations in core.
rules:
  # Bronze
  action-setup: done
  appropriate-polling: done
  brands:
    status: done
    comment: A custom integration ships its icon in its own brand folder.
  common-modules: done
  config-flow-test-coverage: done
  config-flow: done
  dependency-transparency:
    status: done
    comment: The only requirement is serialx, which core ships. The client is embedded.
  docs-actions: done
  docs-conditions: done
  docs-high-level-description: done
  docs-installation-instructions: done
  docs-removal-instructions: done
  docs-triggers: done
  entity-event-setup: done
  entity-unique-id: done
  has-entity-name: done
  runtime-data: done
  test-before-configure: done
  test-before-setup:
    status: exempt
    comment: >-
      A deliberate exception. Many projectors are on a switched socket, and set-up
      retries back off to ten minutes. The entry loads with unavailable entities and
      keeps polling. The config flow has already proved the connection.
  unique-config-entry:
    status: done
    comment: >-
      The unique ID is the MAC address, where that is known. Every entry is also
      compared by its port or address, under whatever name.

  # Silver
  action-exceptions: done
  config-entry-unloading: done
  docs-configuration-parameters: done
  docs-installation-parameters: done
  entity-unavailable:
    status: done
    comment: >-
      Entities are unavailable when the projector cannot be reached, and measurements
      are unknown in standby. A projector that the user has given a way to wake, or that
      is silent in standby, shows as off instead, so that it can be turned on. The
      connection sensor stays available, as it says why the others are not.
  integration-owner:
    status: todo
    comment: The project has no public home yet, so the manifest names no code owner.
  log-when-unavailable:
    status: done
    comment: Once each way, at the level info.
  parallel-updates:
    status: done
    comment: It is 0, because the client orders the commands of all platforms itself.
  reauthentication-flow:
    status: done
    comment: For the passwords of PJLink, Epson and Sony. Optoma's PIN is an option.
  test-coverage: done

  # Gold
  devices: done
  diagnostics: done
  discovery-update-info:
    status: done
    comment: >-
      An entry that holds an IP address follows its MAC address, once the projector has
      left the old address and answers at the new one. Another device at the old address
      gets no command.
  discovery:
    status: done
    comment: >-
      By DHCP, and by a search that the user starts in the config flow. The MAC prefixes
      are registered to the makers, but only Sony's have been seen on a projector.
  docs-data-update: done
  docs-examples: done
  docs-known-limitations: done
  docs-supported-devices: done
  docs-supported-functions: done
  docs-troubleshooting: done
  docs-use-cases: done
  dynamic-devices:
    status: exempt
    comment: An entry is one projector. Its entities are added as it answers for them.
  entity-category:
    status: done
    comment: >-
      Mute, blank and freeze are configuration, so that turning on an area does not
      switch them on.
  entity-device-class: done
  entity-disabled-by-default: done
  entity-translations: done
  exception-translations: done
  icon-translations: done
  reconfiguration-flow: done
  repair-issues: done
  stale-devices:
    status: exempt
    comment: An entry is one projector.

  # Platinum
  async-dependency: done
  inject-websession:
    status: exempt
    comment: The protocols are serial and plain TCP, not HTTP.
  strict-typing: done
