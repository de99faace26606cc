"""Random histories of one projector in Home Assistant, judged by the emulator's truth.

| module | job |
|---|---|
| `units` | the emulated projectors that take part |
| `plan` | turns a seed into a history: a set-up and its steps |
| `home` | one Home Assistant for many histories, and its clock |
| `learning` | what an entry has stored before a history begins |
| `play`, `mishaps` | carry out the steps |
| `watch`, `record` | note down what truly happens, and answer questions about it |
| `checks`, `excuses` | what must hold, and the exceptions |
| `report`, `command` | a history in words, and the command |

Nothing here looks inside the client, so the same files can judge any version of it.
"""
