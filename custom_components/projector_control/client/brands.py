"""The brands, by protocol slug, in the order in which detection tries them."""

from . import dell, optoma, viewsonic

BRANDS = {
    "viewsonic": viewsonic.BRAND,
    "optoma": optoma.BRAND,
    "dell": dell.BRAND,
}
