/// Declares a block: its structure, its table entry, its catalogue entry and its step.
///
/// ```text
/// block! {
///     /// One line that says what it is for.
///     ///
///     /// Its behaviour, in Markdown.
///     EXAMPLE = 0x2FF0 {
///         also "OTHER_NAME";                      each of these five is optional, in this order
///         auto INTEGERS | REALS;                  the types that its AUTO pins may take
///         shared Channels;                        the highest shared area that it uses
///         reads_nan_bits true;
///         decided "A point that the manual leaves open.";     any number of these
///         pins {
///             /// What the pin means.
///             input INP[1..=12]: REAL, optional;              INP1..INP12, held as INP[0]..INP[11]
///             parameter TM[01..=12]: TIME = 100;              TM01..TM12; a TIME is in milliseconds
///             parameter SYNC: BOOL = true, alias "SINC";
///             output PB: REAL, unit "%", retained;
///             output bits[0..=7]: BOOL, named "B";            B0..B7, where another pin is called B
///             group limits: Limits;                           pins that `pins!` has declared
///         }
///         state { previous: Bool, interval: Interval }        optional; any `Pod` types, all zeros at first
///     }
///     fn step(&mut self, scan: &mut Scan) { ... }
/// }
/// ```
///
/// Fields lie in the order written, each at its own alignment, with the padding filled in. A step must be total: any
/// field may hold any bits. A NaN that it computes must be made canonical before it is stored.
macro_rules! block {
    (
        $(#[doc = $doc:literal])+
        $name:ident = $number:literal {
            $(also $($also:literal),+;)?
            $(auto $($auto:ident)|+;)?
            $(shared $shared:ty;)?
            $(reads_nan_bits $reads_nan_bits:literal;)?
            $(decided $decided:literal;)*
            pins { $($pins:tt)* }
            $(state { $($(#[doc = $field_doc:literal])* $field:ident : $field_ty:ty),* $(,)? })?
        }
        $($step:tt)+
    ) => {
        pins! { $name { $($pins)* } $(state { $($field: $field_ty),* })? }

        impl $name {
            #[inline(always)]
            fn step_in_place(bytes: &mut [u8], scan: &mut $crate::block::Scan) {
                if let Some(instance) = $crate::block::view::<$name>(bytes) {
                    instance.step(scan);
                }
            }

            #[cfg(feature = "catalogue")]
            extern "C" fn step_directly(memory: &mut $crate::Memory, instance: u32, variant: u32) {
                $crate::kernel::enter(Self::step_in_place, memory.0, instance, variant as u8);
            }

            pub(crate) const ENTRY: (u16, $crate::kernel::Entry) = ($number, $crate::kernel::Entry {
                step: Self::step_in_place,
                #[cfg(feature = "catalogue")]
                direct: Self::step_directly,
                size: size_of::<$name>() as u16,
                align: align_of::<$name>() as u8,
                shared_end: first!($(<$shared as $crate::block::SharedArea>::END as u16,)? 0,),
                variants: first!($($($crate::block::auto::$auto)|+,)? 1,),
            });

            #[cfg(feature = "catalogue")]
            pub(crate) const BLOCK: $crate::Block = $crate::Block {
                name: stringify!($name),
                aliases: &[$($($also),+)?],
                number: $number,
                size: size_of::<$name>() as u32,
                align: align_of::<$name>() as u32,
                shared_end: first!($(<$shared as $crate::block::SharedArea>::END,)? takt_base::FIRST_ADDRESS,),
                reads_nan_bits: first!($($reads_nan_bits,)? false,),
                documentation: concat!($($doc, "\n"),+),
                decided: &[$($decided),*],
                auto: first!($($($crate::block::auto::$auto)|+,)? 0,),
                rows: Self::ROWS,
                hidden: &[$($($crate::Hidden {
                    name: stringify!($field),
                    offset: core::mem::offset_of!($name, $field) as u32,
                    size: size_of::<$field_ty>() as u32,
                }),*)?],
            };

            #[inline]
            $($step)+
        }
    };
}

/// Declares pins that several blocks have, as a structure that each takes in with `group`. Groups do not nest.
macro_rules! pins {
    (
        $(#[doc = $doc:literal])*
        $name:ident {$(
            $(#[doc = $pin_doc:literal])*
            $kind:ident $pin:ident $([$first:literal ..= $last:literal])? : $ty:ident
            $(= $default:expr)? $(, $option:ident $($value:literal)?)*;
        )*}
        $(state { $($field:ident : $field_ty:ty),* })?
    ) => {
        padded_struct! {
            $name {
                $($pin: pin_storage!($kind $ty $($first $last)?),)*
                $($($field: $field_ty,)*)?
            }
        }

        #[cfg(feature = "catalogue")]
        impl $name {
            pub(crate) const ROWS: &[$crate::catalogue::Member] = &[$(
                pin_row!(
                    $kind $pin $ty, core::mem::offset_of!($name, $pin), concat!($($pin_doc),*),
                    $(.run($first, $last, stringify!($first).len()))?
                    $(.default(|| <$crate::block::types::$ty as $crate::block::types::Declared>::bits($default)))?
                    $(.$option($(&[$value])?))*
                )
            ),*];
        }
    };
}

#[cfg(feature = "catalogue")]
macro_rules! pin_row {
    (group $pin:ident $ty:ident, $offset:expr, $doc:expr,) => {
        $crate::catalogue::Member::Group($offset as u32, $ty::ROWS)
    };
    ($kind:ident $pin:ident $ty:ident, $offset:expr, $doc:expr, $($options:tt)*) => {
        $crate::catalogue::Member::Row(
            $crate::PinRow::new(
                stringify!($pin),
                <$crate::block::types::$ty as $crate::block::types::Declared>::TYPE,
                $offset,
                $doc,
            )
            .$kind()
            $($options)*
        )
    };
}

/// Lists a library's blocks, in the order of its reference page, under the first digit of their numbers.
macro_rules! library {
    ($library:literal: $($(#[$condition:meta])* $block:ty),* $(,)?) => {
        const LISTED: &[(u16, $crate::kernel::Entry)] = &[$($(#[$condition])* <$block>::ENTRY),*];

        pub(crate) static ENTRIES: [$crate::kernel::Entry; $crate::kernel::table_length(LISTED)] =
            $crate::kernel::table($library, LISTED);

        #[cfg(feature = "catalogue")]
        pub(crate) static BLOCKS: &[$crate::Block] = &[$($(#[$condition])* <$block>::BLOCK),*];
    };
}

/// A `Pod` structure whose padding is spelled out, so that it has one layout on every target.
macro_rules! padded_struct {
    ($name:ident { $($field:ident : $ty:ty,)* }) => {
        pastey::paste! {
            #[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
            #[repr(C)]
            #[allow(non_snake_case, non_camel_case_types, clippy::upper_case_acronyms)]
            pub(crate) struct $name {
                $(
                    [<_before_ $field>]: [u8; [<_ $name Field>]::PADDING[[<_ $name Field>]::$field as usize]],
                    pub $field: $ty,
                )*
                _end: [u8; [<_ $name Field>]::PADDING[[<_ $name Field>]::__End as usize]],
            }

            #[allow(non_camel_case_types, clippy::upper_case_acronyms, clippy::enum_variant_names)]
            enum [<_ $name Field>] {
                $($field,)*
                __End,
            }

            impl [<_ $name Field>] {
                const PADDING: [usize; Self::__End as usize + 1] =
                    $crate::block::layout::padding(&[$(core::alloc::Layout::new::<$ty>()),*]);
            }
        }
    };
}

macro_rules! pin_storage {
    (group $ty:ident) => { $ty };
    ($kind:ident $ty:ident) => { <$crate::block::types::$ty as $crate::block::types::Declared>::Stored };
    ($kind:ident $ty:ident $first:literal $last:literal) => { [pin_storage!($kind $ty); $last + 1 - $first] };
}

/// The first of its arguments: an optional part of a declaration, else the default that follows it.
macro_rules! first {
    ($first:expr, $($rest:expr,)*) => {
        $first
    };
}
