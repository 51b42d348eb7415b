#include "app/cli/commands.h"

#include "core/base/text.h"

namespace rackpanel::cli {

std::span<const Command> allCommands()
{
    using enum Command::Needs;
    using Input = Command::Input;
    static const std::vector<Command> table{
        {"status", "", "", Text::tr("read every device, or the one named"), Reading, showStatus},
        {"route", "INPUT OUTPUT...", "[--alone]", Text::tr("INPUT may be off, OUTPUT may be all"),
         Switching, route},
        {"relay", "on|off|toggle RELAY...", "", Text::tr("RELAY may be all"), Switching,
         switchRelays},
        {"timer", "RELAY...", "[--for DURATION]",
         Text::tr("on for that long, or for the stored delay"), Rack, startTimer},
        {"delay", "DURATION RELAY...", "", Text::tr("store the default delay"), Rack, storeDelay},
        {"button", "MODE BUTTON...", "", Text::tr("momentary, toggle, timed or disabled"), Rack,
         storeButtonMode},
        {"factory-reset", "", "--yes", Text::tr("reset a K8090; switches every relay off"), Rack,
         factoryReset},
        {"lock", "OUTPUT_OR_RELAY...", "", Text::tr("forbid changes"), Rack, lock},
        {"unlock", "OUTPUT_OR_RELAY...", "", Text::tr("allow them again"), Rack, unlock},
        {"undo", "", "[--yes]", Text::tr("take back the holder's last route, take or recall"), Rack,
         undo},
        {"redo", "", "[--yes]", Text::tr("make it again; --yes lets relays go on"), Rack, redo},
        {"reconnect", "", "", Text::tr("try again on a link that found another device"), Rack,
         reconnect},
        {"presets", "", "", Text::tr("list the presets"), Files, listPresets},
        {"save", "NAME", "[--settings] [--force] [--only DEVICE[:1,2]]...",
         Text::tr("save what the devices report as a preset"), Rack, savePreset},
        {"recall", "NAME_OR_FILE", "[--dry-run] [--no-wait]",
         Text::tr("recall a preset, or list what it would change"), Switching, recallPreset,
         Input::IfPresent},
        {"stop", "[NAME]", "", Text::tr("stop one running sequence, or all"), Rack, stopSequences},
        {"schedule", "", "", Text::tr("list the entries and their next runs"), Reading,
         showSchedule},
        {"schedule pause", "", "", Text::tr("run none of them until resumed"), Rack, pauseRuns},
        {"schedule resume", "", "", Text::tr("what was missed is not caught up"), Rack, resumeRuns},
        {"alerts", "", "", Text::tr("list what went wrong unattended"), Records, listAlerts},
        {"alerts clear", "[ID]", "", Text::tr("clear one, or all"), Rack, clearListedAlerts},
        {"presets show", "NAME", "", Text::tr("print all that a preset sets"), Files, showPreset},
        {"presets rename", "NAME NEW_NAME", "", Text::tr("whatever recalls it follows"), Rack,
         renameNamedPreset},
        {"presets duplicate", "NAME NEW_NAME", "", Text::tr("copy a preset"), Rack,
         duplicatePreset},
        {"presets delete", "NAME", "[--force]", Text::tr("move a preset to deleted-presets"), Rack,
         deleteNamedPreset},
        {"presets import", "FILE", "", Text::tr("add a preset file, or a Videohub dump's routes"),
         Rack, importPreset, Input::Required},
        {"presets export", "NAME FILE", "[--force]", Text::tr("write a copy of a preset"), Files,
         exportPreset},
        {"uses", "[input|output|relay|preset] [WHICH]", "",
         Text::tr("list what refers to it, or to --device"), Files, listUses},
        {"rewire", "input|output|relay FROM TO", "[--to DEVICE] [--dry-run]",
         Text::tr("two cables have changed places"), Rack, swapCables},
        {"labels export", "FILE", "[--force]",
         Text::tr("write the labels as CSV; - is standard output"), Files, exportLabels},
        {"labels import", "FILE", "[--dry-run] [--encoding NAME]",
         Text::tr("read CSV or Videohub text; - is standard input"), Rack, importLabels,
         Input::Required},
        {"keys", "", "", Text::tr("list the web keys"), Files, listKeys},
        {"keys add", "NAME", "--may view|recall|operate [--group GROUP]",
         Text::tr("make one, and show its link and QR code"), Rack, addKey},
        {"keys remove", "NAME", "", Text::tr("it stops working at once"), Rack, removeKey},
        {"versions", "", "", Text::tr("list the edits of the rack and its presets"), Path,
         listVersions},
        {"versions restore", "NUMBER", "", Text::tr("put the room back as it was then"), Mending,
         restoreNumberedVersion},
        {"watch", "", "", Text::tr("print each change until interrupted"), Endless, watch},
        {"serve", "", "[--wait]", Text::tr("hold the rack: buttons, schedule, servers"), Holder,
         serve},
        {"ports", "", "", Text::tr("list the serial ports"), Nothing, listPorts},
        {"detect", "", "--port PORT [--all]", Text::tr("find what is on a port; switches nothing"),
         Nothing, detect},
        {"simulate", "MODEL", "[--machines 1,2] (--link PATH | --listen PORT)",
         Text::tr("offer a simulated device to other programs"), Nothing, simulate},
    };
    return table;
}

} // namespace rackpanel::cli
