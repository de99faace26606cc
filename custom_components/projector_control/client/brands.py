"""The brands, by protocol slug, in the order in which detection tries them."""

from . import acer, benq, dell, epson, optoma, pjlink, sony, viewsonic

BRANDS = {
    "viewsonic": viewsonic.BRAND,
    "optoma": optoma.BRAND,
    "dell": dell.BRAND,
    "benq": benq.BRAND,
    "epson": epson.BRAND,
    "acer": acer.BRAND,
    "sony": sony.BRAND,
    "pjlink": pjlink.BRAND,
}
