//! 0800 to 0899: PLCopen XML.

codes! {
    /// The file is not well-formed XML, or has a document type declaration. Entities are never expanded or fetched.
    BAD_XML = E0800;
    /// The file is XML, but not a PLCopen TC6 project.
    NOT_PLCOPEN = E0801;
    /// An element lacks a part that the format requires, or holds a name, an expression or a value that is not one.
    BAD_ELEMENT = E0802;
    /// A wire comes from nowhere: its element, pin or connector is missing or is there twice, or it runs in a circle
    /// with no block or variable in it.
    BROKEN_WIRE = E0803;
    /// The element has a meaning that takt does not have, such as a method or a vendor's own kind of diagram.
    UNSUPPORTED_ELEMENT = E0804;
    /// An XML file may hold 64 MiB and nest 256 deep. One diagram may have 5000 elements, 1000 of them in a row,
    /// and 20,000 wires. A block may have 512 pins.
    XML_LIMIT = E0805;
}
