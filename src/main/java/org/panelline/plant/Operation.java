package org.panelline.plant;

import org.jspecify.annotations.Nullable;

/**
 * One thing that a connector does.
 *
 * @param target a folder, a topic, a SOAP action or SAP's filter; or ""
 * @param answer the path of the answer in a SOAP reply, or ""
 */
public record Operation(
    String target,
    @Nullable SqlStatement statement,
    @Nullable MessageTemplate template,
    String answer) {}
