/* The image runs where it lies, in flash. IMAGE is its file's name. */
    .section .rodata.image, "a"
    .global image_start, image_end
image_start:
    .incbin IMAGE
image_end:
