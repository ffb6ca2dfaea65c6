package org.panelline.panel;

import java.time.Duration;

/**
 * How a model's VCOM chip is reached.
 *
 * @param afterPowerOn no I2C until this long after power-on
 * @param beforePowerOff no I2C within this long of power-off
 */
public record VcomProcedure(ChipSpec chip, Duration afterPowerOn, Duration beforePowerOff) {}
