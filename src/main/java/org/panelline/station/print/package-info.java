/**
 * What the labels of units, containers and slots say, their way to a printer, and the check when
 * one is scanned back.
 */
@NullMarked
package org.panelline.station.print;

import org.jspecify.annotations.NullMarked;
