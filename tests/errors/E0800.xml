<project xmlns="http://www.plcopen.org/xml/tc6_0201">
  <types>
</project>
