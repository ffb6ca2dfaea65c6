/**
 * Stand-ins for instruments, panels and an MES, at the byte level. Only the demo and tests use
 * them.
 */
@NullMarked
package org.panelline.emulator;

import org.jspecify.annotations.NullMarked;
