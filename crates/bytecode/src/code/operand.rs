//! The kinds of operand, and the meaning of the packed ones.

macro_rules! kinds {
    ($($kind:ident $size:literal $meaning:literal,)*) => {
        /// How an operand is stored and what the verifier demands of it. Numbers are little-endian and unaligned.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Kind {
            $(#[doc = $meaning] $kind,)*
        }

        impl Kind {
            pub const ALL: &[Self] = &[$(Self::$kind),*];

            /// In bytes, without the list that may follow.
            pub const fn size(self) -> usize {
                match self { $(Self::$kind => $size,)* }
            }

            pub const fn meaning(self) -> &'static str {
                match self { $(Self::$kind => $meaning,)* }
            }
        }
    };
}

kinds! {
    Byte 2 "a slot of 1 byte",
    Half 2 "a slot of 2 bytes, aligned",
    Word 2 "a slot of 4 bytes, aligned",
    Long 2 "a slot of 8 bytes, aligned",
    Place 2 "a slot of which only the address is taken",
    Instance 2 "a slot with the extent and alignment of the function called",
    Span 3 "a slot, then its size",
    Shape 5 "the lowest index (I8), stride (U8), highest less lowest index (U16), and what a fault adds to the index (I8)",
    Array8 7 "the slot of the first element, then a Shape; elements of 1 byte",
    Array16 7 "likewise, with aligned elements of 2 bytes",
    Array32 7 "likewise, with aligned elements of 4 bytes",
    U8 1 "an unsigned number",
    I8 1 "a signed number",
    U16 2 "an unsigned number",
    I16 2 "a signed number",
    U32 4 "an unsigned number",
    I32 4 "a signed number",
    Relations 1 "a set of outcomes: 1 less, 2 equal, 4 greater, 8 unordered",
    Fault 1 "the number of a kind of fault",
    Math 1 "the number of a real function",
    Block 2 "the number of a library block",
    Routine 1 "the number of a library routine",
    Jump 2 "a signed distance from the end of the instruction",
    FarJump 4 "a signed distance from the end of the instruction",
    Callee 2 "the offset in the code at which an earlier function's body starts",
    FarCallee 4 "the offset in the code at which an earlier function's body starts",
    Run8 3 "the first destination slot and a count, then that many source slots of 1 byte",
    Run32 3 "the first destination slot and a count, then that many source slots of 4 bytes",
    Table 1 "a count, then that many unsigned 16-bit distances from the end of the instruction",
    Data 1 "a count, then that many bytes",
}

impl Kind {
    /// The bytes of each item in the list that follows, whose count is the operand's last byte; 0 if it has no list.
    pub const fn item_size(self) -> usize {
        match self {
            Self::Run8 | Self::Run32 | Self::Table => 2,
            Self::Data => 1,
            _ => 0,
        }
    }

    /// The size and alignment of the values that the operand's slots hold; 0 if it has no such slots.
    pub const fn width(self) -> u32 {
        match self {
            Self::Byte | Self::Array8 | Self::Run8 | Self::Span => 1,
            Self::Half | Self::Array16 => 2,
            Self::Word | Self::Array32 | Self::Run32 => 4,
            Self::Long => 8,
            _ => 0,
        }
    }
}

/// The bytes that slots can reach from the start of the instance, and from the start of the static window.
pub const WINDOW: u32 = 0x8000;

/// A place in memory: below [`WINDOW`] an offset into the instance, from there on one into the static window.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Slot(pub u16);

impl Slot {
    /// `offset` is below [`WINDOW`].
    pub const fn new(is_static: bool, offset: u32) -> Self {
        Self((offset + if is_static { WINDOW } else { 0 }) as u16)
    }

    pub const fn is_static(self) -> bool {
        self.0 as u32 >= WINDOW
    }

    pub const fn offset(self) -> u32 {
        self.0 as u32 % WINDOW
    }
}

/// One dimension of a small array.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shape {
    pub low: i8,
    pub stride: u8,
    /// The highest index less the lowest.
    pub last: u16,
    /// What a fault adds to the index that it reports. It lets `a[i + 1]` index by `i`, with bounds that are 1 lower.
    pub bias: i8,
}

impl Shape {
    pub const fn from_bytes([low, stride, last @ .., bias]: [u8; 5]) -> Self {
        Self { low: low as i8, stride, last: u16::from_le_bytes(last), bias: bias as i8 }
    }

    /// The number whose low bytes it is stored as.
    pub const fn to_bits(self) -> i64 {
        let [last_low, last_high] = self.last.to_le_bytes();
        i64::from_le_bytes([self.low as u8, self.stride, last_low, last_high, self.bias as u8, 0, 0, 0])
    }

    /// The offset of the last element.
    pub const fn span(self) -> u32 {
        self.last as u32 * self.stride as u32
    }
}

/// The outcomes of a comparison for which a condition holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Relations(pub u8);

impl Relations {
    pub const LESS: u8 = 1;
    pub const EQUAL: u8 = 2;
    pub const GREATER: u8 = 4;
    pub const UNORDERED: u8 = 8;

    /// Of integers.
    #[inline(always)]
    pub fn order<T: Ord>(self, left: T, right: T) -> bool {
        self.0 >> (u8::from(left >= right) + u8::from(left > right)) & 1 != 0
    }

    /// Of reals.
    #[inline(always)]
    pub fn partially_order<T: PartialOrd>(self, left: T, right: T) -> bool {
        // Less, greater and equal give 1, 2 and 3, and a NaN gives 0: two comparisons and no branch.
        let outcome = u32::from(left <= right) + 2 * u32::from(left >= right);
        let bits = u32::from_le_bytes([Self::UNORDERED, Self::LESS, Self::GREATER, Self::EQUAL]);
        self.0 & (bits >> (8 * outcome)) as u8 != 0
    }
}

/// How a loop's counter wraps: the high bits that it lacks, plus 128 if it is signed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Wrap(pub u8);

impl Wrap {
    pub const fn new(bytes: u32, signed: bool) -> Self {
        Self((32 - 8 * bytes) as u8 | (signed as u8) << 7)
    }

    #[inline(always)]
    pub const fn apply(self, value: u32) -> i32 {
        let spare = self.0 & 31;
        if self.0 >= 128 { (value << spare) as i32 >> spare } else { (value << spare >> spare) as i32 }
    }
}
