package org.panelline.label.picture;

/**
 * A barcode that was read from a picture. In GS1 data, a GS character ends a field of variable
 * length.
 */
public record Symbol(String symbology, String text) {}
