/** What an auditor reads: histories and yield. It only reads, in plain SQL. */
@NullMarked
package org.panelline.quality;

import org.jspecify.annotations.NullMarked;
