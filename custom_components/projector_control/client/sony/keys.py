"""The keys of the remote control, and the resets."""

from .requests import once
from .rows import spelled
from .system import LENS_POSITIONS

# Each key's words; the first that the unit lists is sent. Units list service keys too,
# so a key that is not here is never offered.
KEY_WORDS = spelled(
    "menu up down left right enter "
    "back=return/left "  # a home model has no key for that, and goes back with left
    "source=input hdmi_1=input_a hdmi_2=input_b power blank color_mode=picmode "
    "aspect_ratio=aspect gamma=gamma_correction three_d=3d "
    "focus_plus=lens_focus_far focus_minus=lens_focus_near "
    "zoom_plus=lens_zoom_up zoom_minus=lens_zoom_down lens_up=lens_shift_up "
    "lens_down=lens_shift_down lens_left=lens_shift_left lens_right=lens_shift_right "
    "volume_up=vol+ volume_down=vol- mute=muting freeze resync=apa pattern"
)
PRESSES = {
    word: once(f'key "{word}"') for words in KEY_WORDS.values() for word in words
}
KEYS = {key: PRESSES[words[0]] for key, words in KEY_WORDS.items()}
# On a unit that has other inputs too, these two keys stand for other sockets.
HDMI_KEYS = ("hdmi_1", "hdmi_2")

RESETS = {
    "picture_mode": once("picture_mode_reset"),
    "lamp_hours": once('complete_maintenance "lamp"'),
    "filter_hours": once('complete_maintenance "filter"'),
    # Saving overwrites a position, so it needs the same confirmation as erasing.
    **{
        f"lens_memory_{what}_{slug.removeprefix('memory_')}": once(f"{name} --{word}")
        for what, name in (("save", "pic_pos_save"), ("erase", "pic_pos_del"))
        for slug, word in LENS_POSITIONS.items()
    },
}
