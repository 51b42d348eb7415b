#include "core/seat/interpreter.h"

#include "core/text.h"

namespace rackpanel {
namespace {

Result<Interpreter::Target> resolveOn(const DeviceConfig &device, const QStringList &channels,
                                      const std::optional<QString> &input)
{
    Interpreter::Target target{.device = &device};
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

} // namespace

Interpreter::Interpreter(const RackConfig &rack, QString device, QString option)
    : m_rack(rack), m_device(std::move(device)), m_option(std::move(option))
{
}

Result<Interpreter::Target> Interpreter::target(Wanted wanted, const QStringList &channels,
                                                const std::optional<QString> &input) const
{
    QList<const DeviceConfig *> candidates;
    for (const DeviceConfig *device : m_rack.devices()) {
        const QString &id = device->id;
        if (!m_device.isEmpty() && id != m_device)
            continue;
        if (wanted == Wanted::Any || device->model->isSwitcher() == (wanted == Wanted::Switcher))
            candidates << device;
        else if (id == m_device)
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
    ids.removeIf(
        [this, all = ids](const QString &id) { return all.contains(m_rack.device(id)->follows); });
    if (ids.size() == 1)
        return resolveOn(*m_rack.device(ids.first()), channels, input);
    if (ids.isEmpty())
        return Error{Text::tr("No device fits. %1").arg(reasons.mid(0, 8).join(' '))};
    return Error{Text::tr("More than one device fits. Add %1 with one of: %2.")
                     .arg(m_option, ids.join(", "))};
}

Result<Request> Interpreter::request(const Result<Target> &target, const Action &action) const
{
    if (!target)
        return target.error();
    const QList<Change> changes = changesFor(target->device->id, target->channels, action);
    if (const Result<> valid = checkChange(changes.first(), *target->device); !valid)
        return valid.error();
    if (const Result<> agreeing = target->all ? Result<>() : checkInterlocks(changes, m_rack);
        !agreeing)
        return agreeing.error();
    return Request{.changes = changes,
                   .kind = target->all ? Request::Kind::All : Request::Kind::Direct};
}

Result<Request> Interpreter::route(const QString &input, const QStringList &outputs) const
{
    const Result<Target> found = target(Wanted::Switcher, outputs, input);
    return request(found, Route{found ? found->input : offInput});
}

Result<Request> Interpreter::relay(const QString &to, const QStringList &relays) const
{
    const QMap<QString, Action> actions{
        {"on", SwitchRelay{true}}, {"off", SwitchRelay{false}}, {"toggle", ToggleRelay{}}};
    if (!actions.contains(nameKey(to)))
        return Error{
            Text::tr("\"%1\" is nothing that a relay can do. Choose from: on, off, toggle.")
                .arg(to)};
    return onCard(actions[nameKey(to)], relays);
}

Result<Request> Interpreter::timer(const std::optional<QString> &time,
                                   const QStringList &relays) const
{
    if (!time)
        return onCard(StartTimer{}, relays);
    const Result<std::chrono::milliseconds> duration = readTimerTime(*time);
    return duration ? onCard(StartTimer{*duration}, relays) : duration.error();
}

Result<Request> Interpreter::onCard(const Action &action, const QStringList &relays) const
{
    return request(target(Wanted::Card, relays), action);
}

} // namespace rackpanel
