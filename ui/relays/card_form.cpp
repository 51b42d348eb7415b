#include "ui/relays/card_form.h"

#include "core/base/duration_text.h"
#include "core/base/text.h"

namespace rackpanel::ui {
namespace {

bool isSameRule(const Interlock &one, const Interlock &other)
{
    return one.relays == other.relays && one.pause == other.pause;
}

} // namespace

QString CardForm::stored(int column, int relay) const
{
    const DeviceConfig &config = m_handle.config();
    const CardState &card = m_handle.state().card;
    const Interlock *group = config.interlockOf(relay);
    switch (column) {
    case Delay:
        return card.delays.contains(relay) ? formatDuration(card.delays[relay]) : QString();
    case Mode:
        return card.buttonModes.contains(relay) ? keyword(card.buttonModes[relay]) : QString();
    case Action:
        return config.actions.value(relay);
    case Group:
        return group ? QString(QChar('A' + static_cast<int>(group - config.interlocks.constData())))
                     : QString();
    case Pause:
        return group ? formatFineTime(group->pause) : QString();
    default:
        return config.limits.contains(relay) ? formatFineTime(config.limits[relay]) : QString();
    }
}

QString CardForm::value(int column, int relay) const
{
    return m_typed.value({column, relay}, stored(column, relay));
}

void CardForm::put(int column, int relay, const QString &text)
{
    if (text == stored(column, relay))
        m_typed.remove({column, relay});
    else
        m_typed[{column, relay}] = text;
}

void CardForm::set(int column, int relay, const QString &text)
{
    // All the members of a group share one pause.
    const ChannelSet members = membersOf(column == Group ? text : value(Group, relay));
    if (column == Group)
        put(Pause, relay,
            text.isEmpty()      ? QString()
            : members.isEmpty() ? formatFineTime(Interlock().pause)
                                : value(Pause, members.numbers().constFirst()));
    for (const int each : column == Pause ? members.numbers() : QList<int>{relay})
        put(column, each, text);
}

ChannelSet CardForm::typedIn(Column column) const
{
    return k8090::allRelays.where([&](int relay) { return m_typed.contains({column, relay}); });
}

ChannelSet CardForm::membersOf(const QString &group) const
{
    return k8090::allRelays.where(
        [&](int relay) { return !group.isEmpty() && value(Group, relay) == group; });
}

ChannelSet CardForm::bypassingButtons() const
{
    return k8090::allRelays.where([this](int relay) {
        return m_handle.state().card.jumperSet != true
               && parseButtonMode(value(Mode, relay)) != ButtonMode::Disabled
               && !(value(Group, relay) + value(Limit, relay)).trimmed().isEmpty();
    });
}

Result<QList<Change>> CardForm::cardChanges() const
{
    QList<Change> changes;
    for (const int relay : typedIn(Delay).numbers()) {
        const Result<std::chrono::seconds> delay = readDelay(value(Delay, relay));
        if (!delay)
            return Error{Text::tr("The delay of relay %1: %2").arg(num(relay), delay.error().text)};
        changes.append({m_handle.id(), relay, StoreDelay{*delay}});
    }
    for (const int button : typedIn(Mode).numbers()) {
        if (const std::optional<ButtonMode> mode = parseButtonMode(value(Mode, button)))
            changes.append({m_handle.id(), button, StoreButtonMode{*mode}});
    }
    return changes;
}

Result<QList<Interlock>> CardForm::interlocks() const
{
    QList<Interlock> groups;
    for (int index = 0; const QChar letter : QStringView(u"ABCD")) {
        const Json origin = m_handle.config().interlocks.value(index++).origin;
        const ChannelSet members = membersOf(letter);
        if (members.isEmpty())
            continue;
        const std::optional<std::chrono::milliseconds> pause =
            parseFineTime(value(Pause, members.numbers().constFirst()));
        if (members.numbers().size() < 2)
            return Error{Text::tr("Group %1 has only relay %2. An interlock needs two.")
                             .arg(letter, toText(members))};
        if (!pause || *pause > Interlock::longestPause)
            return Error{Text::tr("Group %1: a pause is a time from 0 to %2, such as 0.5s.")
                             .arg(letter, formatFineTime(Interlock::longestPause))};
        groups.append({members, *pause, origin});
    }
    return groups;
}

Result<RackEdit> CardForm::fileEdit() const
{
    const Result<QList<Interlock>> groups = interlocks();
    if (!groups)
        return groups.error();
    QMap<int, QString> actions;
    for (const int button : typedIn(Action).numbers())
        actions[button] = value(Action, button);
    QMap<int, std::chrono::milliseconds> limits;
    for (const int relay : typedIn(Limit).numbers()) {
        const QString text = value(Limit, relay).trimmed();
        const Result<std::chrono::milliseconds> limit = text.isEmpty() ? 0ms : readTimerTime(text);
        if (!limit)
            return Error{Text::tr("The limit of relay %1: %2").arg(num(relay), limit.error().text)};
        limits[relay] = *limit;
    }
    const bool regroups = !(typedIn(Group) | typedIn(Pause)).isEmpty();
    return RackEdit([=, shown = m_handle.config()](RackConfig &config) -> Result<> {
        DeviceConfig *card = config.device(shown.id);
        if (!card)
            return config.resolve(shown.id).error();
        if (regroups && !std::ranges::equal(card->interlocks, shown.interlocks, isSameRule))
            return Error{Text::tr("Someone has changed the interlocks meanwhile, so nothing was "
                                  "saved. Check them as they are shown now, and apply again.")};
        card->interlocks = regroups ? *groups : card->interlocks;
        card->actions.insert(actions);
        card->actions.removeIf([](const auto &action) { return action.value().isEmpty(); });
        card->limits.insert(limits);
        card->limits.removeIf([](const auto &limit) { return limit.value() == 0ms; });
        return {};
    });
}

} // namespace rackpanel::ui
