#include "core/commands/command_parser.h"

#include "core/base/text.h"

#include <map>

namespace rackpanel {
namespace {

Result<CommandParser::Target> resolveOn(const DeviceConfig &device, const QStringList &channels,
                                        const std::optional<QString> &input)
{
    CommandParser::Target target{.device = &device};
    if (input && !sameName(*input, "off")) {
        // "false" means off too, unless it is a label.
        const Result<int> number = device.resolve(LabelKind::Input, *input);
        if (!number && parseOnOff(*input) != false)
            return number.error();
        target.input = number ? *number : offInput;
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

struct Word
{
    QString text;
    bool isInput = false;

    LabelKind kindOn(const DeviceConfig &device) const
    {
        return isInput ? LabelKind::Input : device.channelKind();
    }
    bool isLabel() const
    {
        return !parseWholeNumber(text) && !sameName(text, "all") && !sameName(text, "off");
    }

    /// Unlike DeviceConfig::resolve(), this accepts a label that the device has more than once.
    bool namesSomethingOn(const DeviceConfig &device) const
    {
        const LabelKind kind = kindOn(device);
        return sameName(text, isInput ? "off" : "all") || device.resolve(kind, text)
               || (!parseWholeNumber(text)
                   && std::ranges::any_of(
                       ChannelSet::upTo(device.count(kind)).numbers(),
                       [&](int number) { return sameName(device.label(kind, number), text); }));
    }
};

QString nearestLabels(const Word &word, const QList<const DeviceConfig *> &devices)
{
    constexpr qsizetype mostListed = 3;
    std::multimap<qsizetype, QString> near;
    for (const DeviceConfig *device : devices) {
        const LabelKind kind = word.kindOn(*device);
        for (int number = 1; number <= device->count(kind); ++number) {
            const QString label = device->ownLabel(kind, number);
            if (const std::optional<qsizetype> distance = typoDistance(word.text, label))
                near.emplace(*distance, Text::tr(R"("%1" (%2, %3 %4))")
                                            .arg(label, device->id, keyword(kind), num(number)));
        }
    }
    const QStringList nearest = textsOf(near, [](const auto &each) { return each.second; });
    return nearest.isEmpty() ? Text::tr("No label is close to it.")
                             : Text::tr("Nearest: %1.").arg(nearest.mid(0, mostListed).join(", "));
}

QString whyNoneFits(const QList<Word> &words, const QList<const DeviceConfig *> &devices)
{
    QStringList homes;
    for (const Word &word : words) {
        QStringList ids;
        for (const DeviceConfig *device : devices) {
            if (word.namesSomethingOn(*device))
                ids << device->id;
        }
        if (ids.isEmpty())
            return Text::tr("None has the %1 \"%2\". %3")
                .arg(keyword(word.kindOn(*devices.first())), word.text,
                     nearestLabels(word, devices));
        if (ids.size() < devices.size())
            homes << Text::tr("\"%1\" is on %2")
                         .arg(word.text, (ids.size() > 4 ? ids.first(4) << "..." : ids).join(", "));
    }
    return homes.join("; ") + '.';
}

} // namespace

CommandParser::CommandParser(const RackConfig &rack, QString device, QString option)
    : m_rack(rack), m_device(std::move(device)), m_option(std::move(option))
{
}

Result<CommandParser::Target> CommandParser::target(Wanted wanted, const QStringList &channels,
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

    QList<Word> words;
    if (input)
        words.append({*input, true});
    for (const QString &channel : channels)
        words.append({channel});
    // Only a label picks a device, so that a mistyped number cannot select a larger one.
    const bool hasLabel = std::ranges::any_of(words, &Word::isLabel);
    // A label that one device has twice must not send the command to another.
    const QStringList ids = m_rack.idsWhere([&](const DeviceConfig &device) {
        return candidates.contains(&device)
               && (!hasLabel || std::ranges::all_of(words, [&device](const Word &word) {
                      return word.namesSomethingOn(device);
                  }));
    });
    if (ids.size() == 1)
        return resolveOn(*m_rack.device(ids.first()), channels, input);
    if (ids.isEmpty())
        return Error{Text::tr("No device fits. %1").arg(whyNoneFits(words, candidates))};
    return Error{Text::tr("More than one device fits. Add %1 with one of: %2.")
                     .arg(m_option, ids.join(", "))};
}

Result<Request> CommandParser::request(const Result<Target> &target, const Action &action) const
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

Result<Request> CommandParser::route(const QString &input, const QStringList &outputs) const
{
    const Result<Target> found = target(Wanted::Switcher, outputs, input);
    return request(found, Route{found ? found->input : offInput});
}

Result<Request> CommandParser::relay(const QString &to, const QStringList &relays) const
{
    if (const std::optional<bool> on = parseOnOff(to))
        return onCard(SwitchRelay{*on}, relays);
    if (!sameName(to, "toggle"))
        return Error{
            Text::tr("\"%1\" is nothing that a relay can do. Choose from: on, off, toggle.")
                .arg(to)};
    return onCard(ToggleRelay{}, relays);
}

Result<Request> CommandParser::timer(const std::optional<QString> &time,
                                     const QStringList &relays) const
{
    if (!time || sameName(*time, "stored"))
        return onCard(StartTimer{}, relays);
    const Result<std::chrono::milliseconds> duration = readTimerTime(*time);
    return duration ? onCard(StartTimer{*duration}, relays) : duration.error();
}

Result<Request> CommandParser::timerObject(const Json &setting, const QStringList &relays) const
{
    const Json *time = setting.find("timer");
    if (!time || time->isContainer() || setting.children.size() > 1)
        return Error{Text::tr(R"(Write a timer like {"timer": 30} or {"timer": "stored"}.)")};
    return timer(time->text, relays);
}

Result<Request> CommandParser::onCard(const Action &action, const QStringList &relays) const
{
    return request(target(Wanted::Card, relays), action);
}

} // namespace rackpanel
