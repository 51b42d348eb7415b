#include "app/cli/commands.h"
#include "core/protocol/switcher_codec.h"
#include "core/text.h"

namespace rackpanel::cli {
namespace {

enum class Wanted { Switcher, Card, Any };

struct Target
{
    const DeviceConfig *device = nullptr;
    ChannelSet channels;
    bool all = false;
    int input = offInput;
};

Result<Target> resolveOn(const DeviceConfig &device, const QStringList &channels,
                         const std::optional<QString> &input)
{
    Target target{.device = &device};
    if (input && !sameName(*input, "off")) {
        const Result<int> number = device.resolve(LabelKind::Input, *input);
        if (!number)
            return number.error();
        target.input = *number;
    }
    for (const QString &word : channels) {
        const Result<int> number = device.resolve(device.channelKind(), word);
        if (sameName(word, "all")) {
            // Guessing wrong here would switch every relay.
            if (number)
                return Error{
                    Text::tr("\"%1\" is also the label of %2 %3 of %4. Give numbers.")
                        .arg(word, keyword(device.channelKind()), num(*number), device.id)};
            target.all = true;
            target.channels = ChannelSet::upTo(device.model->channels());
        } else if (number) {
            target.channels.insert(*number);
        } else {
            return number.error();
        }
    }
    return target;
}

/// Whether each word names something on the device, perhaps more than one thing.
bool mayMean(const DeviceConfig &device, const QStringList &channels,
             const std::optional<QString> &input)
{
    const auto names = [&device](LabelKind kind, const QString &word, const QString &special) {
        return sameName(word, special) || device.resolve(kind, word)
               || (!parseWholeNumber(word)
                   && std::ranges::any_of(
                       ChannelSet::upTo(device.count(kind)).numbers(),
                       [&](int number) { return sameName(device.label(kind, number), word); }));
    };
    return (!input || names(LabelKind::Input, *input, "off"))
           && std::ranges::all_of(channels, [&](const QString &word) {
                  return names(device.channelKind(), word, "all");
              });
}

/// Finds the one device that the words fit, and what they mean on it.
Result<Target> resolveTarget(Run &run, Wanted wanted, const QStringList &channels,
                             const std::optional<QString> &input = {})
{
    QList<const DeviceConfig *> candidates;
    for (const QString &id : run.devices()) {
        const DeviceConfig *device = run.config().device(id);
        if (wanted == Wanted::Any || device->model->isSwitcher() == (wanted == Wanted::Switcher))
            candidates << device;
        else if (id == run.namedDevice())
            return checkChange(
                       {id, 1,
                        wanted == Wanted::Switcher ? Action(Route{}) : Action(SwitchRelay{})},
                       *device)
                .error();
    }
    if (candidates.isEmpty())
        return Error{wanted == Wanted::Card ? Text::tr("The rack has no relay card.")
                                            : Text::tr("The rack has no switcher.")};
    if (candidates.size() == 1)
        return resolveOn(*candidates.first(), channels, input);

    // Only a label picks a device. A mistyped number must not land on whichever has that many.
    const auto isLabel = [](const QString &word) {
        return !parseWholeNumber(word) && !sameName(word, "all") && !sameName(word, "off");
    };
    const bool hasLabel = std::ranges::any_of(channels, isLabel) || (input && isLabel(*input));
    QStringList ids;
    QStringList reasons;
    for (const DeviceConfig *device : std::as_const(candidates)) {
        // A label that one device has twice must not send the command to another.
        if (!hasLabel || mayMean(*device, channels, input))
            ids << device->id;
        else
            reasons << resolveOn(*device, channels, input).error().text;
    }
    // A leader stands for its levels.
    ids.removeIf([&run, all = ids](const QString &id) {
        return all.contains(run.config().device(id)->follows);
    });
    if (ids.size() == 1)
        return resolveOn(*run.config().device(ids.first()), channels, input);
    if (ids.isEmpty())
        return Error{Text::tr("No device fits. %1").arg(reasons.mid(0, 8).join(' '))};
    return Error{
        Text::tr("More than one device fits. Add --device with one of: %1.").arg(ids.join(", "))};
}

Result<> carryOutOn(Run &run, const Result<Target> &target, const Action &action)
{
    if (!target)
        return target.error();
    const QList<Change> changes = changesFor(target->device->id, target->channels, action);
    if (Result<> valid = checkChange(changes.first(), *target->device); !valid)
        return valid;
    if (Result<> agreeing = target->all ? Result<>() : checkInterlocks(changes, run.config());
        !agreeing)
        return agreeing;
    run.carryOut(
        {.changes = changes, .kind = target->all ? Request::Kind::All : Request::Kind::Direct});
    return {};
}

Result<> setLocks(Run &run, bool locked)
{
    if (run.call().has("port"))
        return Error{Text::tr("Locks are kept in a rack file, and --port has none.")};
    const Result<Target> target = resolveTarget(run, Wanted::Any, run.arguments());
    if (!target)
        return target.error();
    const DeviceConfig device = *target->device;
    if (Result<> saved =
            run.rack().locks().setLocked(device.id, target->channels, locked, "rackctl");
        !saved)
        return saved;
    Json list = Json::array();
    for (const int number : target->channels.numbers()) {
        Json json = wrapped("device", Json::string(device.id));
        json.append("kind", Json::string("lock"));
        json.append("number", Json::number(number));
        json.append("value", Json::boolean(locked));
        list.children.push_back(json);
        run.tell(lockText(device, number, locked));
    }
    if (run.wantsJson())
        run.sayJson(wrapped("changes", list));
    run.finish();
    return {};
}

} // namespace

Result<> route(Run &run)
{
    const Result<Target> target =
        resolveTarget(run, Wanted::Switcher, run.arguments().mid(1), run.arguments().first());
    return carryOutOn(run, target, Route{target ? target->input : offInput});
}

Result<> switchRelays(Run &run)
{
    const QMap<QString, Action> actions{
        {"on", SwitchRelay{true}}, {"off", SwitchRelay{false}}, {"toggle", ToggleRelay{}}};
    const QString word = nameKey(run.arguments().first());
    if (!actions.contains(word))
        return Error{
            Text::tr("\"%1\" is nothing that a relay can do. Choose from: on, off, toggle.")
                .arg(run.arguments().first())};
    return carryOutOn(run, resolveTarget(run, Wanted::Card, run.arguments().mid(1)), actions[word]);
}

Result<> startTimer(Run &run)
{
    StartTimer timer;
    if (run.call().has("for")) {
        const Result<std::chrono::milliseconds> duration = readTimerTime(run.call().value("for"));
        if (!duration)
            return duration.error();
        timer.time = *duration;
    }
    return carryOutOn(run, resolveTarget(run, Wanted::Card, run.arguments()), timer);
}

Result<> storeDelay(Run &run)
{
    const Result<std::chrono::seconds> duration = readDelay(run.arguments().first());
    if (!duration)
        return duration.error();
    return carryOutOn(run, resolveTarget(run, Wanted::Card, run.arguments().mid(1)),
                      StoreDelay{*duration});
}

Result<> storeButtonMode(Run &run)
{
    const std::optional<ButtonMode> mode = parseButtonMode(run.arguments().first());
    if (!mode)
        return Error{
            Text::tr(
                "\"%1\" is not a button mode. Choose from: momentary, toggle, timed, disabled.")
                .arg(run.arguments().first())};
    return carryOutOn(run, resolveTarget(run, Wanted::Card, run.arguments().mid(1)),
                      StoreButtonMode{*mode});
}

Result<> factoryReset(Run &run)
{
    if (!run.call().has("yes"))
        return Error{Text::tr("A factory reset switches every relay off, and resets all delays and "
                              "button modes. Add --yes to go ahead.")};
    const Result<Target> target = resolveTarget(run, Wanted::Card, {});
    if (!target)
        return target.error();
    run.carryOut({.changes = {{target->device->id, 0, FactoryReset{}}}});
    return {};
}

Result<> lock(Run &run)
{
    return setLocks(run, true);
}

Result<> unlock(Run &run)
{
    return setLocks(run, false);
}

} // namespace rackpanel::cli
