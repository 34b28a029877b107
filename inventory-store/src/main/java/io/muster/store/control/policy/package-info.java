/** Keeps every version of the policy, publishes the current one, and tries out a new one. */
@NullMarked
package io.muster.store.control.policy;

import org.jspecify.annotations.NullMarked;
