/** Imports OSV advisories, keeps them, and publishes them to the validators. */
@NullMarked
package io.muster.store.control.advisories;

import org.jspecify.annotations.NullMarked;
