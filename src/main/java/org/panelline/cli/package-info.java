/** The commands. Data goes to stdout; logs and progress go to stderr. */
@NullMarked
package org.panelline.cli;

import org.jspecify.annotations.NullMarked;
