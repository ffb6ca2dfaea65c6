package org.panelline.panel;

import java.time.Duration;

/**
 * How a model's VCOM chip is reached. The bytes are the datasheet's, so they are spec data.
 *
 * @param afterPowerOn no I2C until this long after power-on
 * @param beforePowerOff no I2C within this long of power-off
 */
public record VcomProcedure(
    int address,
    int maxClockKhz,
    int controlRegister,
    int codeRegister,
    int resetCommand,
    int storeCommand,
    Duration afterPowerOn,
    Duration beforePowerOff) {}
