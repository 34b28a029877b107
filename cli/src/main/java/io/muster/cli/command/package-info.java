/** The commands that are clients of the REST API, one class for each subject. */
@NullMarked
package io.muster.cli.command;

import org.jspecify.annotations.NullMarked;
