<?xml version="1.0" encoding="UTF-8"?>
<tileset name="terrains" tilewidth="4" tileheight="4" margin="0" spacing="0">
 <image source="sheet.png"/>
 <transformations hflip="1" vflip="0" rotate="1" preferuntransformed="1"/>
 <tile id="1" probability="0.5"/>
 <wangsets>
  <wangset name="shore" type="mixed">
   <wangcolor name="land" probability="1"/>
   <wangcolor name="sea" probability="0.5"/>
   <wangtile tileid="0" wangid="1,1,1,1,1,1,1,1"/>
   <wangtile tileid="1" wangid="1,2,1,1,1,1,1,1"/>
   <wangtile tileid="2" wangid="0x11112221" hflip="true"/>
  </wangset>
 </wangsets>
</tileset>
