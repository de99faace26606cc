"""The commands and words that owners found by trying them all on their units.

The findings are those collected by the `benqprojector` library. What every model has
is left out.
"""

W1100 = (
    "sour=hdmi,hdmi2,rgb,vid,svid lampm=lnor,eco "
    "appmod=cine,dynamic,preset,user1,user2 asp=auto,4:3,16:9,real vol mute freeze "
    "color zoomi zoomo ltim"
)
W1110 = (
    "sour=hdmi,hdmi2,rgb,ypbr,vid lampm=lnor,eco,seco "
    "appmod=bright,cine,vivid,game,user1,user2 asp=auto,4:3,16:9,lbox,wide "
    "ct=warm,normal,cool,native 3d=off,auto,tb,fs,fp,sbs,iv pp=ft,re,fc,rc vol mute "
    "color tint gamma bc vkeystone qas directpower highaltitude ltim"
)
W2700 = (
    "sour=hdmi,hdmi2,usbreader lampm=lnor,eco,seco "
    "appmod=bright,cine,d.cinema,vivid,silence,user1,isfday,isfnight,threed "
    "appmod=hdr10,hlg asp=auto,4:3,16:9,real ct=warm,normal,cool,native "
    "3d=off,auto,tb,fp,sbs,iv pp=ft,re,fc,rc vol mute freeze color tint gamma hdrbri "
    "bc directpower highaltitude ltim error rstcurpicsetting"
)
W4000I = (
    "sour=hdmi,hdmi2,hdmi3,usbreader lampm=lnor,eco,seco,custom "
    "appmod=bright,cine,brightcine,filmmaker,user1,isfday,isfnight,threed "
    "appmod=hdr10,hdr+,hlg asp=auto,4:3,16:9,2.4 ct=warm,normal,cool "
    "3d=off,auto,tb,fs,fp,sbs pp=ft,re,fc,rc vol mute lampcustom color tint gamma "
    "hdrbri vkeystone hkeystone qas directpower highaltitude standbynet ltim "
    "sysfwversion macaddr back sourmenu rstcurpicsetting"
)
W4100I = (
    "sour=hdmi,hdmi2,hdmi3,hdmi4,usbreader lampm=lnor,eco "
    "appmod=bright,brightcine,filmmaker,filmmakerhdr,aicine,hdraicine,user1 "
    "appmod=isfday,isfnight,threed,hdr10,hlg asp=auto,4:3,16:9,2.4 "
    "ct=warm,normal,cool,native 3d=off,auto,tb,fs,fp,sbs,iv pp=ft,re,fc,rc vol mute "
    "color vkeystone hkeystone directpower highaltitude back sourmenu "
    "rstcurpicsetting"
)
X3000I = (
    "sour=hdmi,hdmi2,smartsystem lampm=lnor,eco,seco,custom "
    "appmod=bright,cine,livingroom,game,sport,user1,threed asp=auto,4:3,16:9,2.4:1 "
    "ct=warm,normal,cool 3d=off,auto,tb,fs,fp,sbs,iv pp=ft,re,fc,rc vol mute gamma "
    "hdrbri vkeystone hkeystone qas directpower highaltitude ltim sysfwversion"
)
TH585 = (
    "sour=hdmi,hdmi2,rgb lampm=lnor,eco,seco,seco2 "
    "appmod=bright,cine,livingroom,game,football,user1,user2,threed "
    "asp=auto,4:3,16:9,16:10,real ct=warm,normal,cool,native "
    "3d=off,auto,tb,fs,fp,sbs,iv pp=ft,re,fc,rc vol mute color tint gamma bc "
    "vkeystone qas directpower highaltitude ltim sysfwversion"
)
TK800M = (
    "sour=hdmi,hdmi2,rgb lampm=lnor,eco,seco "
    "appmod=bright,cine,football,user1,user2,isfday,isfnight asp=auto,4:3,16:9,real "
    "ct=warm,normal,cool,native 3d=off,auto,tb,fs,fp,sbs,iv pp=ft,re,fc,rc vol mute "
    "color tint gamma bc vkeystone qas directpower highaltitude ltim"
)
MW519 = (
    "sour=hdmi,rgb,rgb2,vid,svid lampm=lnor,eco,seco "
    "appmod=cine,dynamic,preset,srgb,user1,user2 asp=auto,4:3,16:9,16:10,real "
    "ct=warm,normal,cool 3d=off,auto,tb,fs,fp,sbs,iv pp=ft,re,fc,rc vol mute freeze "
    "color bc qas directpower highaltitude ltim"
)
