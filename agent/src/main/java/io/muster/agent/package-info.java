/** The muster-agent command: its options, its output and its exit status. */
@NullMarked
package io.muster.agent;

import org.jspecify.annotations.NullMarked;
