#include "app/cli/invocation.h"

#include "core/base/text.h"
#include "core/link/ports.h"
#include "core/protocol/model_keys.h"

#include <QCommandLineParser>
#include <QRegularExpression>

namespace rackpanel::cli {
namespace {

QStringList unitOptions()
{
    return modelKeyNames().replaceInStrings("_", "-") << "baud"
                                                      << "ignore-rack";
}

Result<const Command *> findCommand(const QStringList &words)
{
    const Command *found = nullptr;
    QStringList firstWords;
    QStringList secondWords;
    for (const Command &command : allCommands()) {
        const QStringList name = command.name.split(' ');
        firstWords << name.first();
        if (!sameName(name.first(), words.value(0)))
            continue;
        secondWords << name.mid(1);
        if (name.size() == 1 ? !found : sameName(name.last(), words.value(1)))
            found = &command;
    }
    firstWords.removeDuplicates();
    const bool wrongSecond =
        !secondWords.isEmpty() && (!found || (!found->name.contains(' ') && words.size() > 1));
    if (wrongSecond)
        return Error{
            Text::tr("After \"%1\" choose from: %2.").arg(words.first(), secondWords.join(", "))};
    if (found)
        return found;
    const QString cause = words.isEmpty()
                              ? Text::tr("A command is needed.")
                              : Text::tr("There is no command \"%1\".").arg(words.first());
    return Error{
        Text::tr("%1 Choose from: %2. See rackctl --help.").arg(cause, firstWords.join(", "))};
}

Result<> checkOptions(const Invocation &call, const QStringList &general)
{
    const Command &command = *call.command;
    for (const auto &[option, values] : call.options.asKeyValueRange()) {
        if (!general.contains(option)
            && !command.options.contains(QRegularExpression("--" + option + "\\b")))
            return Error{Text::tr("--%1 does not go with \"%2\". See rackctl %2 --help.")
                             .arg(option, command.name)};
        if (values.size() > 1 && option != "only")
            return Error{Text::tr("--%1 is given twice.").arg(option)};
        // An unset shell variable must not turn into "the default rack" or "any device".
        if (values.contains(QString()))
            return Error{Text::tr("--%1 needs a value, and got an empty one.").arg(option)};
    }
    if (command.needs == Command::Needs::Nothing)
        return {};
    if (int(call.has("rack")) + int(call.has("demo")) + int(call.has("port")) > 1)
        return Error{Text::tr("Give only one of --rack, --demo and --port.")};
    if (call.has("port") && command.port == Command::Port::Refused)
        return Error{Text::tr("\"%1\" needs a rack file, and --port has none.").arg(command.name)};
    if (call.has("port") != call.has("model") || (call.has("machine") && !call.has("port")))
        return Error{Text::tr("--port and --model go together, and --machine goes with them. "
                              "rackctl detect --port PORT finds the model.")};
    for (const QString &option : unitOptions()) {
        if (call.has(option) && !call.has("port"))
            return Error{Text::tr("--%1 goes with --port and --model.").arg(option)};
    }
    return {};
}

} // namespace

Result<const Model *> Invocation::model(const QString &name) const
{
    ModelKeys keys;
    for (const QString &key : modelKeyNames()) {
        if (const std::optional<QString> text = given(QString(key).replace('_', '-')))
            keys[key] = *text;
    }
    return configureModel(name, keys);
}

Result<int> Invocation::baud(const Model &model) const
{
    return has("baud") ? readBaud(model, value("baud")) : model.format().baud;
}

QStringList Invocation::words() const
{
    QStringList all;
    for (const auto &[option, values] : options.asKeyValueRange()) {
        for (const QString &each : values.isEmpty() ? QStringList{QString()} : values)
            all << "--" + option + (values.isEmpty() ? QString() : '=' + each);
    }
    return all << "--" << command->name.split(' ') << arguments;
}

Result<Invocation> Invocation::through(const RackConfig &rack) const
{
    const auto link = std::ranges::find_if(rack.links, [this](const LinkConfig &each) {
        return leadToSamePort(each.port, value("port"));
    });
    if (link == rack.links.end() || link->devices.isEmpty() || has("ignore-rack"))
        return *this;
    const Result<const Model *> named = model(value("model"));
    if (!named)
        return named.error();
    for (const DeviceConfig &device : link->devices) {
        if (device.model->name != (*named)->name || device.model->level != (*named)->level
            || device.machine != parseWholeNumber(given("machine").value_or("1")))
            continue;
        Invocation call = *this;
        for (const QString &option : QStringList{"port", "model", "machine"} + unitOptions())
            call.options.remove(option);
        call.options["device"] = QStringList{device.id};
        // Only that device was named.
        if (command->name == "route")
            call.options["alone"] = QStringList();
        return call;
    }
    return Error{
        Text::tr("The default rack has %1 on that port, and no such %2. Name one of "
                 "those, or add --ignore-rack.")
            .arg(textsOf(link->devices, &DeviceConfig::modelText).join("; "), (*named)->name)};
}

Result<Invocation> Invocation::parse(const QStringList &words)
{
    const QStringList general =
        QStringList{"rack", "demo", "port", "model", "machine", "device", "json", "trace"}
        + unitOptions();
    QCommandLineParser parser;
    QStringList withValue =
        QStringList{"rack", "port",   "model", "machine", "device",   "for", "only",   "machines",
                    "link", "listen", "may",   "group",   "encoding", "to",  "report", "new-room"}
        + unitOptions();
    withValue.removeAll("ignore-rack");
    for (const QString &name : withValue)
        parser.addOption({name, {}, "value"});
    for (const char *name : {"demo", "json", "trace", "yes", "settings", "force", "dry-run", "wait",
                             "no-wait", "alone", "all", "version", "ignore-rack"})
        parser.addOption(QCommandLineOption(name));
    parser.addOption(QCommandLineOption(QStringList{"h", "help"}));
    if (!parser.parse(QStringList{"rackctl"} + words))
        return Error{Text::tr("%1 See rackctl --help.").arg(parser.errorText())};

    Invocation call;
    for (const QString &name : parser.optionNames())
        call.options[name] = withValue.contains(name) ? parser.values(name) : QStringList();
    if (call.has("port"))
        call.options["port"] = QStringList{normalPort(call.value("port"))};
    const QStringList positional = parser.positionalArguments();
    if (parser.isSet("help") || parser.isSet("version") || positional.value(0) == "help") {
        call.arguments = positional.mid(positional.value(0) == "help" ? 1 : 0);
        return call;
    }

    const Result<const Command *> command = findCommand(positional);
    if (!command)
        return command.error();
    call.command = *command;
    call.arguments = positional.mid(call.command->name.count(' ') + 1);
    const qsizetype wanted = call.command->arguments.split(' ', Qt::SkipEmptyParts).size();
    if (call.arguments.size() < wanted - call.command->arguments.count('[')
        || (call.arguments.size() > wanted && !call.command->arguments.endsWith("...")))
        return Error{Text::tr("Usage: rackctl %1").arg(call.command->usage())};
    if (const Result<> valid = checkOptions(call, general); !valid)
        return valid.error();
    return call;
}

} // namespace rackpanel::cli
