"""Random histories of one projector in Home Assistant, judged by the emulator's truth.

| module | job |
|---|---|
| `units` | the emulated projectors that take part |
| `plan` | turns a seed into a history: a set-up and its steps |
| `home` | one Home Assistant for many histories, and its clock |
| `learning` | what an entry has stored before a history begins |
| `play`, `mishaps` | carry out the steps |
| `unit_watch`, `home_watch` | note what the unit did and said, and what a user saw |
| `record` | holds those notes |
| `checks` | what must hold, measured against the truth |
| `evidence`, `excuses` | what a controller could have known, and so what is pardoned |
| `report`, `command` | a history in words, and the command |

Nothing here looks inside the integration, so these files can judge any version of it.
"""
