/** Running a line as a service of Windows. */
@NullMarked
package org.panelline.cli.windows;

import org.jspecify.annotations.NullMarked;
