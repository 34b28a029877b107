/** The running kernel, and whether the system needs a restart. */
@NullMarked
package io.muster.agent.kernel;

import org.jspecify.annotations.NullMarked;
