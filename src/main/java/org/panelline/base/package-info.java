/** What every other package needs: coded messages, the clock, and strict file reading. */
@NullMarked
package org.panelline.base;

import org.jspecify.annotations.NullMarked;
