/** The plant's MES: reading its jobs, and delivering results through the outbox. */
@NullMarked
package org.panelline.mes;

import org.jspecify.annotations.NullMarked;
