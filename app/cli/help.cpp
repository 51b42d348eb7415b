#include "app/cli/help.h"

#include "app/cli/invocation.h"
#include "core/base/text.h"
#include "core/protocol/models.h"

namespace rackpanel::cli {
namespace {

struct Details
{
    QString text;
    /// Command lines without the leading "rackctl".
    QStringList examples;
};

Details detailsOf(const QString &command)
{
    static const QHash<QString, Details> all{
        {"status",
         {Text::tr("Asks the devices afresh, and shows each route and relay. The exit status is 1 "
                   "if a device is offline."),
          {"--demo status", "--demo --json status --device power"}}},
        {"route",
         {Text::tr(
              "Gives each OUTPUT that INPUT. Both go by number or label; INPUT may be off, and "
              "OUTPUT all. The switcher's followers make the same route, unless --alone is given."),
          {"--demo route Camera Projector", "--demo route 3 1 2 --device foyer"}}},
        {"relay",
         {Text::tr("Switches relays, by number or label. RELAY may be all, which puts no member of "
                   "an interlock on. To switch on does not stop a running timer."),
          {"--demo relay on Amplifier Fan", "--demo relay off all"}}},
        {"timer",
         {Text::tr(
              "Switches relays on, and has the card switch them off after DURATION, or after each "
              "relay's stored delay. DURATION is like 90, 90s, 5m, 1h30m or 1:30:00. A fraction, "
              "such as 0.3s or 300ms, is a pulse, and returns once the relay is off again."),
          {"--demo timer Fan --for 5m"}}},
        {"delay",
         {Text::tr("Stores in the card how long each relay's timer runs by default: whole seconds, "
                   "up to 65535. It switches nothing."),
          {"--demo delay 10m Fan"}}},
        {"button",
         {Text::tr("Stores in the card what each of its buttons does to its own relay. MODE is "
                   "momentary, toggle, timed or disabled."),
          {"--demo button timed 3"}}},
        {"factory-reset",
         {Text::tr("Switches every relay of a K8090 off, and resets its delays and button modes. "
                   "It needs --yes, and is refused while a relay is locked."),
          {"--rack hall.json factory-reset --yes --device power"}}},
        {"settings",
         {Text::tr(
              "Compares each card's delays and button modes with those that the room remembers."),
          {"--demo settings"}}},
        {"settings write",
         {Text::tr("Writes the remembered settings to each card. It switches nothing."),
          {"--demo settings write --device power"}}},
        {"settings keep",
         {Text::tr("Has the room remember the settings that each card has now."),
          {"--demo settings keep"}}},
        {"lock",
         {Text::tr("Forbids changes to these outputs or relays, and saves that in the rack file. A "
                   "lock cannot stop a device's own buttons."),
          {"--rack hall.json lock Recorder"}}},
        {"unlock",
         {Text::tr("Allows changes to these outputs or relays again. It also ends a Videohub "
                   "client's lock."),
          {"--rack hall.json unlock Recorder"}}},
        {"undo",
         {Text::tr("Takes back what was last switched, whoever asked for it. The history is "
                   "that of the window or rackctl serve, so one of them must hold the rack. A step "
                   "that would switch a relay on needs --yes."),
          {"--rack hall.json undo"}}},
        {"redo",
         {Text::tr("Repeats the step that was last taken back. One that would switch a relay on "
                   "needs --yes."),
          {"--rack hall.json redo --yes"}}},
        {"reconnect",
         {Text::tr(
              "Opens the ports anew, also of a link that stopped because another kind of device "
              "answered on it, and shows the status."),
          {"--demo reconnect --device hall"}}},
        {"presets",
         {Text::tr("Lists the rack's presets, and warns of those that cannot be read."),
          {"--demo presets"}}},
        {"save",
         {Text::tr(
              "Saves what the devices report as a preset. --settings adds the cards' delays and "
              "button modes. --force overwrites, and keeps the old one in deleted-presets; what a "
              "device cannot tell stays as it was. Each "
              "--only names a device to cover, or after a colon some of its outputs or relays."),
          {"--rack hall.json save Lecture --only hall:1,2 --only power"}}},
        {"recall",
         {Text::tr("Recalls a preset by its name, or else from a file. What is locked is skipped. "
                   "--dry-run only lists what would change. A sequence shows its steps and returns "
                   "at its end; Ctrl+C stops it. With --no-wait, which needs a holder, it returns "
                   "once it has started."),
          {R"(--demo recall "Film night" --dry-run)", "--demo recall Lecture"}}},
        {"stop",
         {Text::tr("Stops the running sequence of that name, or all. It switches nothing, and it "
                   "is no error if none runs."),
          {R"(--demo stop "Camera scan")"}}},
        {"schedule",
         {Text::tr(
              "Lists the schedule's entries, each with its next run and how its last one ended."),
          {"--rack hall.json schedule"}}},
        {"schedule pause",
         {Text::tr("Runs no entry until the schedule is resumed, even after a restart."),
          {"--rack hall.json schedule pause"}}},
        {"schedule resume",
         {Text::tr("Lets the entries run again. What was missed is not caught up."),
          {"--rack hall.json schedule resume"}}},
        {"alerts",
         {Text::tr("Lists what went wrong while nobody was there to see it, such as a scheduled "
                   "run that "
                   "failed. An alert stays until it is cleared. The exit status is 0 even if there "
                   "are some."),
          {"--demo alerts"}}},
        {"alerts clear",
         {Text::tr("Clears the alert with that ID, or all of them, and lists those that are left."),
          {"--demo alerts clear"}}},
        {"presets show",
         {Text::tr("Prints all that a preset sets, with labels, and a sequence step by step. It "
                   "asks no device."),
          {"--demo presets show Lecture"}}},
        {"uses",
         {Text::tr("Lists the presets, schedule entries, buttons and rules that refer to an input, "
                   "output or relay, by number or label, or to a preset. With only --device, it "
                   "lists them for that device."),
          {"--demo uses relay Amplifier", "--demo uses --device power"}}},
        {"rewire",
         {Text::tr("Says that FROM and TO have swapped their cables. Labels, presets, steps, "
                   "followers, locks, interlocks and limits follow, and nothing is switched. A "
                   "relay that is on is not rewired. With --to, TO is a relay of that other card. "
                   "--dry-run changes nothing."),
          {"--demo rewire input 1 2 --device hall --dry-run",
           "--rack hall.json rewire relay Fan 3 --to stage"}}},
        {"backup",
         {Text::tr("Writes the rack, the presets, the cards' remembered settings and the keys' "
                   "hashes as one file. It has no key and no password."),
          {"--rack hall.json backup hall-backup.json"}}},
        {"restore",
         {Text::tr("Recreates a backup as the rack that --rack names, with its schedule paused. "
                   "--force replaces a room that is there, and keeps its files. --new-room leaves "
                   "out the ports, network services and keys."),
          {R"(--rack hall2/rack.json restore hall-backup.json --new-room "Hall 2")"}}},
        {"sheet",
         {Text::tr("Writes the devices, labels, rules, presets and schedule as one HTML page."),
          {"--rack hall.json sheet hall.html"}}},
        {"presets rename",
         {Text::tr("Renames a preset. The buttons, schedule entries and sequences that recall it "
                   "follow."),
          {"--rack hall.json presets rename Lecture Seminar"}}},
        {"presets duplicate",
         {Text::tr("Copies a preset under a new name."),
          {"--rack hall.json presets duplicate Lecture Seminar"}}},
        {"presets delete",
         {Text::tr(
              "Moves a preset's file to the folder deleted-presets, from where presets import "
              "brings it back. One that the schedule, a button or a step recalls needs --force."),
          {"--rack hall.json presets delete Seminar"}}},
        {"presets import",
         {Text::tr("Adds a preset file to the rack's presets; - is standard input. A Videohub "
                   "dump's routes become a preset with the file's name, for --device or the only "
                   "switcher that fits."),
          {"--rack hall.json presets import seminar.json",
           "--rack hall.json presets import dump.txt --device hall"}}},
        {"presets export",
         {Text::tr("Writes a copy of a preset; - is standard output. --force overwrites FILE."),
          {"--demo presets export Lecture -"}}},
        {"labels export",
         {Text::tr("Writes a CSV row for every input, output and relay, labelled or not; - is "
                   "standard output. To overwrite anything but an unchanged export, add --force."),
          {"--demo labels export - --device power"}}},
        {"labels import",
         {Text::tr("Reads labels from CSV or Videohub text, and lists what changed; - is standard "
                   "input. A file that names no device is for --device, or the only one that fits. "
                   "--dry-run changes nothing. Text is UTF-8, unless it has a byte-order mark or "
                   "--encoding names another, such as Windows-1250."),
          {"--rack hall.json labels import labels.csv --dry-run"}}},
        {"keys",
         {Text::tr("Lists the keys of the page for phones and of the HTTP commands."),
          {"--demo keys"}}},
        {"keys add",
         {Text::tr("Makes a key, and shows it this once, with a link and a QR code. One that may "
                   "view reads the state, one that may recall also recalls presets, and one that "
                   "may operate also routes and switches relays. With --group, a key that may "
                   "recall sees and uses only that group's presets."),
          {"--rack hall.json keys add Lectern --may recall --group Lectern"}}},
        {"keys remove",
         {Text::tr("Removes a key. Whatever uses it stops working at once."),
          {"--rack hall.json keys remove Lectern"}}},
        {"versions",
         {Text::tr("Lists the versions of the rack and its presets, newest first, each with the "
                   "edit that made it. They are kept for a year."),
          {"--rack hall.json versions"}}},
        {"versions restore",
         {Text::tr("Puts the rack and its presets back as they were in the version with that "
                   "number. What it replaces stays a version, and nothing is switched."),
          {"--rack hall.json versions restore 1"}}},
        {"watch",
         {Text::tr("Prints each change and button press as a line, until it is interrupted. If "
                   "nothing holds the rack, this does."),
          {"--rack hall.json --json watch"}}},
        {"serve",
         {Text::tr(
              "Holds the rack with no window: it polls, runs button actions and the schedule, "
              "and offers the network services that the rack file turns on. If the rack is "
              "held already or its file cannot be read, it fails. With --wait it waits instead."),
          {"--rack hall.json serve --wait"}}},
        {"check",
         {Text::tr(
              "Tests one device with your consent. It moves one thing at a time, asks what you "
              "see, and puts everything back. It prints the keys that would make the device "
              "right. --report writes the bytes and your answers to FILE."),
          {"--rack hall.json check --device hall --report check.json"}}},
        {"ports",
         {Text::tr("Lists this computer's serial ports, and opens none of them."), {"ports"}}},
        {"detect",
         {Text::tr("Finds the model and the machine numbers on a port. It sends only questions, in "
                   "an order in which no supported model takes them for commands. On TCP port "
                   "5000 it tries only Protocol 2000 and 3000, unless you give --all."),
          {"detect --port /dev/ttyUSB0"}}},
        {"simulate",
         {Text::tr("Offers a simulated device on a pseudo-terminal at PATH, or on a TCP port on "
                   "loopback. Lines on standard input work its front panel: press, hold, release, "
                   "jumper, signal, unplug, plug, state and quit."),
          {"simulate VS-808 --machines 1,2 --link /tmp/vs808",
           R"(simulate "Protocol 3000" --size 16x16 --listen 5000)"}}},
    };
    return all.value(command);
}

QString wrappedText(const QString &text, qsizetype width = 80)
{
    QStringList lines{QString()};
    for (const QString &word : text.split(' ')) {
        if (lines.last().size() + word.size() >= width)
            lines << word;
        else
            lines.last() += (lines.last().isEmpty() ? "" : " ") + word;
    }
    return lines.join('\n');
}

QString commandHelp(const Command &command)
{
    const Details details = detailsOf(command.name);
    return Text::tr("Usage: rackctl %1\n\n%2\n\nFor example:\n  rackctl %3\n\n")
        .arg(command.usage(), wrappedText(details.text), details.examples.join("\n  rackctl "));
}

QString generalHelp()
{
    constexpr int column = 33;
    QString commands;
    for (const Command &command : allCommands()) {
        const QString usage = "  " + command.usage();
        commands += (usage.size() < column ? usage.leftJustified(column)
                                           : usage + '\n' + QString(column, ' '))
                    + command.summary + '\n';
    }
    const QStringList models = textsOf(allModels(), &Model::name);
    return Text::tr(
               R"(Usage: rackctl [--rack FILE | --demo | --port PORT --model MODEL [--machine N]]
               [--device ID] [--json] [--trace] COMMAND

Commands:
%1
Options, before or after the command:
  --rack FILE    the rack; by default rackpanel/rack.json in your config folder
  --demo         the simulated demo rack
  --port PORT    one device without a rack file: a serial port or tcp://HOST:PORT
  --ignore-rack  even if the default rack has that port, with locks and rules
  --model MODEL  %2
  --machine N    its machine number (default 1)
  --size IxO     its inputs and outputs, such as 16x8, for Protocol 2000 and 3000
  --dialect, --protocol, --level, --baud, --first-input, --off-input, --layer,
  --read-layer   as in a rack file; rackctl detect finds them
  --device ID    which device, where more than one fits
  --json         print JSON
  --trace        print every frame to standard error
  -h, --help     this text, or after a command its own
  --version

Inputs, outputs and relays go by number or by label.
DURATION is 90, 90s, 5m, 1h30m or 1:30:00. A timer also takes 0.3s or 300ms.

The holder is the window, or the rackctl serve, that has the rack open.

Exit status: 0 all confirmed; 1 a device, link or lock stood in the way;
2 a wrong call or a bad file, and nothing was changed.

Examples:
  rackctl --demo status
  rackctl --demo route Camera Projector
  rackctl --demo timer Fan --for 5m
  rackctl --demo recall "Film night" --dry-run
  rackctl --port /dev/ttyUSB0 --model VS-808 --machine 2 route 8 5
)")
        .arg(commands, wrappedText(models.join(", "), 63).replace('\n', '\n' + QString(17, ' ')));
}

} // namespace

QString helpText(const QStringList &words)
{
    QString own;
    QString family;
    for (const Command &command : allCommands()) {
        if (sameName(command.name, words.mid(0, 2).join(' '))
            || (own.isEmpty() && sameName(command.name, words.value(0))))
            own = commandHelp(command);
        if (words.size() == 1 && command.name.startsWith(nameKey(words.first()) + ' '))
            family += "  rackctl " + command.usage() + '\n';
    }
    if (own.isEmpty() && family.isEmpty())
        return generalHelp();
    return own
           + (family.isEmpty() ? QString()
                               : Text::tr("These have their own --help:\n%1\n").arg(family))
           + Text::tr("rackctl --help has the options for all commands, and the exit statuses.\n");
}

} // namespace rackpanel::cli
