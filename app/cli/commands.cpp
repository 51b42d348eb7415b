#include "app/cli/commands.h"

#include "core/base/text.h"

namespace rackpanel::cli {
namespace {

using Urgency = CommandContext::Urgency;

auto afterReadingPresets(Result<> (*next)(CommandContext &), Urgency urgency = Urgency::CanWait)
{
    return [=](CommandContext &context) { return context.withPresets(next, urgency); };
}

} // namespace

std::span<const Command> allCommands()
{
    using enum Command::Needs;
    using enum Command::Port;
    using enum UndoRequest::Direction;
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
        {"settings", "", "", Text::tr("compare cards with the room's memory"), Reading,
         std::bind_front(afterReadingCards, compareSettings), Refused},
        {"settings write", "", "", Text::tr("write that to the cards"), Rack,
         std::bind_front(afterReadingCards, writeSettings), Refused},
        {"settings keep", "", "", Text::tr("remember what they have instead"), Rack,
         std::bind_front(afterReadingCards, keepSettings), Refused},
        {"lock", "OUTPUT_OR_RELAY...", "", Text::tr("forbid changes"), Rack,
         std::bind_front(setLocks, true), Refused},
        {"unlock", "OUTPUT_OR_RELAY...", "", Text::tr("allow them again"), Rack,
         std::bind_front(setLocks, false), Refused},
        {"undo", "", "[--yes]", Text::tr("take back what the holder last switched"), Rack,
         std::bind_front(undoOrRedo, Undo)},
        {"redo", "", "[--yes]", Text::tr("make it again; --yes lets relays go on"), Rack,
         std::bind_front(undoOrRedo, Redo)},
        {"reconnect", "", "", Text::tr("open the ports anew, and show the status"), Rack,
         reconnect},
        {"presets", "", "", Text::tr("list the presets"), Files, listPresets},
        {"save", "NAME", "[--settings] [--force] [--only DEVICE[:1,2]]...",
         Text::tr("save what the devices report as a preset"), Rack,
         afterReadingPresets(savePreset)},
        {"recall", "NAME_OR_FILE", "[--dry-run] [--no-wait]",
         Text::tr("recall a preset, or list what it would change"), Switching,
         afterReadingPresets(recallPreset, Urgency::Switches), Allowed, Input::IfPresent},
        {"stop", "[NAME]", "", Text::tr("stop one running sequence, or all"), Rack, stopSequences},
        {"schedule", "", "", Text::tr("list the entries and their next runs"), Reading,
         showSchedule},
        {"schedule pause", "", "", Text::tr("run none of them until resumed"), Rack,
         std::bind_front(setPaused, true)},
        {"schedule resume", "", "", Text::tr("what was missed is not caught up"), Rack,
         std::bind_front(setPaused, false)},
        {"alerts", "", "", Text::tr("list what went wrong unattended"), Records, listAlerts},
        {"alerts clear", "[ID]", "", Text::tr("clear one, or all"), Rack, clearListedAlerts},
        {"presets show", "NAME", "", Text::tr("print all that a preset sets"), Files, showPreset},
        {"presets rename", "NAME NEW_NAME", "", Text::tr("whatever recalls it follows"), Rack,
         afterReadingPresets(renameNamedPreset)},
        {"presets duplicate", "NAME NEW_NAME", "", Text::tr("copy a preset"), Rack,
         afterReadingPresets(duplicatePreset)},
        {"presets delete", "NAME", "[--force]", Text::tr("move a preset to deleted-presets"), Rack,
         afterReadingPresets(deleteNamedPreset)},
        {"presets import", "FILE", "", Text::tr("add a preset file, or a Videohub dump's routes"),
         Rack, importPreset, Allowed, Input::Required},
        {"presets export", "NAME FILE", "[--force]", Text::tr("write a copy of a preset"), Files,
         exportPreset},
        {"uses", "[input|output|relay|preset] [WHICH]", "",
         Text::tr("list what refers to it, or to --device"), Files, listUses},
        {"rewire", "input|output|relay FROM TO", "[--to DEVICE] [--dry-run]",
         Text::tr("two cables have changed places"), Rack, swapCables, Refused},
        {"labels export", "FILE", "[--force]",
         Text::tr("write the labels as CSV; - is standard output"), Files, exportLabels},
        {"labels import", "FILE", "[--dry-run] [--encoding NAME]",
         Text::tr("read CSV or Videohub text; - is standard input"), Rack, importLabels, Refused,
         Input::Required},
        {"keys", "", "", Text::tr("list the web keys"), Files, listKeys, Refused},
        {"keys add", "NAME", "--may view|recall|operate [--group GROUP]",
         Text::tr("make one, and show its link and QR code"), Rack, addKey, Refused},
        {"keys remove", "NAME", "", Text::tr("it stops working at once"), Rack, removeKey, Refused},
        {"versions", "", "", Text::tr("list the edits of the rack and its presets"), Path,
         listVersions, Refused},
        {"versions restore", "NUMBER", "", Text::tr("put the room back as it was then"), Mending,
         restoreNumberedVersion, Refused},
        {"backup", "FILE", "[--force]", Text::tr("write the whole room as one file"), Files, backUp,
         Refused},
        {"restore", "FILE", "[--force] [--new-room NAME]",
         Text::tr("recreate it, or make a second room from it"), Mending, restoreFromFile, Refused,
         Input::Required},
        {"sheet", "FILE", "[--force]", Text::tr("write the room's record as HTML, to print"), Files,
         exportSheet, Refused},
        {"watch", "", "", Text::tr("print each change until interrupted"), Endless, watch},
        {"serve", "", "[--wait]", Text::tr("hold the rack: buttons, schedule, servers"), Holder,
         serve},
        {"check", "", "[--report FILE]", Text::tr("test a unit, and ask what you see"), Files,
         checkUnit},
        {"ports", "", "", Text::tr("list the serial ports"), Nothing, listPorts},
        {"detect", "", "--port PORT [--all]", Text::tr("find what is on a port; switches nothing"),
         Nothing, detect},
        {"simulate", "MODEL", "[--machines 1,2] (--link PATH | --listen PORT)",
         Text::tr("offer a simulated device to other programs"), Nothing, simulate},
    };
    return table;
}

} // namespace rackpanel::cli
