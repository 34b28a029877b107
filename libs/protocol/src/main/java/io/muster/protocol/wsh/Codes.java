package io.muster.protocol.wsh;

import java.util.HexFormat;
import java.util.Map;

/**
 * The status and compliance codes of [MS-WSH] sections 2.2.9, 2.2.13 and 2.2.14. They are plain integers because a
 * validator echoes codes that it does not know.
 */
public final class Codes {
    public static final int OK = 0x00000000;
    public static final int NO_MISSING_UPDATES = 0x00FF0005;
    public static final int MISSING_UPDATES = 0x00FF0006;
    public static final int UPDATE_SERVICE_NOT_STARTED = 0x00FF0008;
    public static final int NOT_ENABLED = 0xC0FF0001;
    public static final int NOT_INSTALLED = 0xC0FF0002;
    public static final int SERVICE_DOWN = 0xC0FF0003;
    public static final int NOT_UP_TO_DATE = 0xC0FF0004;
    public static final int SYNC_AND_INSTALL_UPDATES = 0xC0FF0007;
    public static final int NO_UPDATE_SERVER = 0xC0FF000C;
    public static final int NO_CLIENT_ID = 0xC0FF000D;
    public static final int UPDATE_SERVICE_DISABLED = 0xC0FF000E;
    public static final int UPDATE_SERVICE_FAILURE = 0xC0FF000F;
    public static final int REBOOT_REQUIRED = 0xC0FF0010;
    public static final int VALIDATOR_FAILURE = 0xC0FF0012;
    public static final int SERVICE_NOT_STARTED = 0xC0FF0018;
    public static final int THIRD_PARTY_NOT_ENABLED = 0xC0FF0047;
    public static final int THIRD_PARTY_NOT_UP_TO_DATE = 0xC0FF0048;
    public static final int SOURCE_MUST_BE_MU = 0xC0FF004E;
    public static final int SOURCE_MUST_BE_WU_OR_MU = 0xC0FF004F;
    public static final int SOURCE_MUST_BE_MU_OR_WSUS = 0xC0FF0050;
    public static final int NO_UPDATE_SOURCE = 0xC0FF0051;
    /** From the NAP platform, not from [MS-WSH]: the SoH has no entry for this validator. */
    public static final int MISSING_SOH = 0x80270002;

    private record Definition(String name, String meaning) {}

    private static final Map<Integer, Definition> DEFINITIONS = Map.ofEntries(
            define(OK, "S_OK", "acceptable"),
            define(NO_MISSING_UPDATES, "S_MSSHA_NO_MISSING_UPDATES", "no security update is missing"),
            define(MISSING_UPDATES, "S_MSSHA_MISSING_UPDATES", "security updates are missing"),
            define(
                    UPDATE_SERVICE_NOT_STARTED,
                    "E_MSSHAV_WUA_SERVICE_NOT_STARTED_SINCE_BOOT",
                    "the service that reports it has not started yet"),
            define(NOT_ENABLED, "E_MSSHV_PRODUCT_NOT_ENABLED", "not enabled"),
            define(NOT_INSTALLED, "E_MSSHAV_PRODUCT_NOT_INSTALLED", "not installed"),
            define(SERVICE_DOWN, "E_MSSHAV_WSC_SERVICE_DOWN", "its state could not be found out"),
            define(NOT_UP_TO_DATE, "E_MSSHV_PRODUCT_NOT_UPTODATE", "signatures are out of date"),
            define(
                    SYNC_AND_INSTALL_UPDATES,
                    "E_MSSHV_SYNC_AND_INSTALL_UPDATES",
                    "required updates are missing, or the last check for them is too old"),
            define(NO_UPDATE_SERVER, "E_MSSHAV_NO_WUS_SERVER", "no update server is configured"),
            define(NO_CLIENT_ID, "E_MSSHAV_NO_CLIENT_ID", "the machine is not registered with its update server"),
            define(UPDATE_SERVICE_DISABLED, "E_MSSHAV_WUA_SERVICE_DISABLED", "the update service is disabled"),
            define(UPDATE_SERVICE_FAILURE, "E_MSSHAV_WUA_COMM_FAILURE", "the update service did not answer"),
            define(REBOOT_REQUIRED, "E_MSSHAV_UPDATES_INSTALLED_REQUIRE_REBOOT", "installed updates need a restart"),
            define(VALIDATOR_FAILURE, "E_MSSHV_WUS_SHC_FAILURE", "the server could not validate the statement"),
            define(
                    SERVICE_NOT_STARTED,
                    "E_MSSHAV_WSC_SERVICE_NOT_STARTED_SINCE_BOOT",
                    "the security center has not started yet"),
            define(THIRD_PARTY_NOT_ENABLED, "E_MSSHV_THIRD_PARTY_PRODUCT_NOT_ENABLED", "not enabled"),
            define(
                    THIRD_PARTY_NOT_UP_TO_DATE,
                    "E_MSSHV_THIRD_PARTY_PRODUCT_NOT_UPTODATE",
                    "signatures are out of date"),
            define(SOURCE_MUST_BE_MU, "E_MSSHAV_BAD_UPDATE_SOURCE_MU", "updates must come from Microsoft Update"),
            define(
                    SOURCE_MUST_BE_WU_OR_MU,
                    "E_MSSHAV_BAD_UPDATE_SOURCE_WUMU",
                    "updates must come from Windows Update or Microsoft Update"),
            define(
                    SOURCE_MUST_BE_MU_OR_WSUS,
                    "E_MSSHAV_BAD_UPDATE_SOURCE_MUWSUS",
                    "updates must come from Microsoft Update or a WSUS server"),
            define(NO_UPDATE_SOURCE, "E_MSSHAV_NO_UPDATE_SOURCE", "no update source is configured"),
            define(MISSING_SOH, "NAP_E_MISSING_SOH", "the security health agent sent no report"));

    private Codes() {}

    /**
     * Whether a status is a code rather than a product's state bits. Section 2.2.9 also makes an error of
     * all that begins with 0xC0.
     */
    public static boolean isError(int status) {
        return ((status >>> 16) & 0xFF) == 0xFF || status >>> 24 == 0xC0;
    }

    public static String hex(int code) {
        return "0x" + HexFormat.of().withUpperCase().toHexDigits(code);
    }

    /** The code in hexadecimal, with its name in the specification if it has one. */
    public static String name(int code) {
        Definition definition = DEFINITIONS.get(code);
        return definition == null ? hex(code) : hex(code) + " " + definition.name();
    }

    /** What the code says of a health class, to follow its name and a colon. */
    public static String meaning(int code) {
        Definition definition = DEFINITIONS.get(code);
        return definition == null ? "error " + hex(code) : definition.meaning();
    }

    private static Map.Entry<Integer, Definition> define(int code, String name, String meaning) {
        return Map.entry(code, new Definition(name, meaning));
    }
}
