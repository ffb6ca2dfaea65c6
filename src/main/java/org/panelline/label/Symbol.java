package org.panelline.label;

/** A barcode that was read from a picture. */
public record Symbol(String symbology, String text) {}
