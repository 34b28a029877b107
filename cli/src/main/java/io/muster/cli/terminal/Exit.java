package io.muster.cli.terminal;

/** The exit codes, which scripts rely on. */
public enum Exit {
    OK(0, "Done."),
    REFUSED(1, "The input was refused: a mistake in a file, a name that is taken."),
    USAGE(2, "The command line is wrong."),
    NOT_FOUND(3, "There is no such endpoint, subscription, version or advisory."),
    DENIED(4, "The token is missing, wrong or not allowed to do this."),
    UNAVAILABLE(5, "Muster is not running, cannot be reached or failed."),
    FOUND(6, "With --exit-code: an endpoint is not compliant, or a dry run changes a result.");

    private final int code;
    private final String meaning;

    Exit(int code, String meaning) {
        this.code = code;
        this.meaning = meaning;
    }

    public int code() {
        return code;
    }

    public String meaning() {
        return meaning;
    }
}
