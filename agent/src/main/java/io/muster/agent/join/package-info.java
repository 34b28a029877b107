/** Trades a fleet's join token for this endpoint's own credential, once. */
@NullMarked
package io.muster.agent.join;

import org.jspecify.annotations.NullMarked;
