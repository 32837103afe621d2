<project xmlns="http://www.plcopen.org/xml/tc6_0201">
  <types><pous><pou name="main" pouType="program"><body><FBD>
    <outVariable localId="1">
      <connectionPointIn><connection refLocalId="7"/></connectionPointIn>
      <expression>%QX0.0</expression>
    </outVariable>
  </FBD></body></pou></pous></types>
</project>
