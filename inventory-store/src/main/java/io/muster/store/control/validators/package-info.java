/** What the store knows of each validator: what it would say of a stored endpoint, and how to ask it. */
@NullMarked
package io.muster.store.control.validators;

import org.jspecify.annotations.NullMarked;
