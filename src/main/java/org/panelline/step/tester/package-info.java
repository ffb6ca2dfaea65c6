/** Takes the results of a plant's own testers. */
@NullMarked
package org.panelline.step.tester;

import org.jspecify.annotations.NullMarked;
