/** A security health agent ([MS-WSH] section 3.2) for Linux. */
@NullMarked
package io.muster.agent.health;

import org.jspecify.annotations.NullMarked;
