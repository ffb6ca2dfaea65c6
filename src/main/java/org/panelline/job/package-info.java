/** Jobs: how many panels of which model the MES has ordered. */
@NullMarked
package org.panelline.job;

import org.jspecify.annotations.NullMarked;
