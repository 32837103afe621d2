//! The two addresses that slots count from: the current instance, and the end of the static window, whose slots are
//! negative as `i16`.

cfg_select! {
    any(target_arch = "x86_64", target_arch = "aarch64") => {
        /// Hosts keep both in registers, and choose without a branch.
        #[derive(Clone, Copy)]
        pub struct Bases {
            pub statics: *mut u8,
            pub instance: *mut u8,
        }

        impl Bases {
            #[inline(always)]
            pub fn of(self, slot: i16) -> *mut u8 {
                core::hint::select_unpredictable(slot < 0, self.statics, self.instance)
            }

            #[inline(always)]
            pub fn set_instance(&mut self, instance: *mut u8) {
                self.instance = instance;
            }
        }
    }
    _ => {
        use core::cell::Cell;

        /// A microcontroller is short of registers, and indexes a pair in memory by the sign of the slot.
        #[derive(Clone, Copy)]
        pub struct Bases(*const Cell<*mut u8>);

        impl Bases {
            /// # Safety
            /// The pair, which has the static window first, must outlive the result and all its copies.
            #[inline(always)]
            pub unsafe fn new(pair: &[Cell<*mut u8>; 2]) -> Self {
                Self(pair.as_ptr().wrapping_add(1))
            }

            #[inline(always)]
            pub fn of(self, slot: i16) -> *mut u8 {
                // SAFETY: this is one of the pair.
                unsafe { &*self.0.offset(isize::from(slot) >> (isize::BITS - 1)) }.get()
            }

            #[inline(always)]
            pub fn set_instance(&mut self, instance: *mut u8) {
                // SAFETY: this is the second of the pair.
                unsafe { &*self.0 }.set(instance);
            }
        }
    }
}

impl Bases {
    #[inline(always)]
    pub fn instance(self) -> *mut u8 {
        self.of(0)
    }
}
