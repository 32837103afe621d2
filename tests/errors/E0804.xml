<project xmlns="http://www.plcopen.org/xml/tc6_0201">
  <types><pous><pou name="main" pouType="program"><body><FBD>
    <actionBlock localId="1"/>
  </FBD></body></pou></pous></types>
</project>
