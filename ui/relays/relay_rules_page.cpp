#include "ui/relays/relay_rules_page.h"

#include "core/base/duration_text.h"
#include "core/base/text.h"
#include "ui/widgets/plain_text.h"
#include "ui/widgets/read_field.h"

#include <QGridLayout>
#include <QPushButton>

namespace rackpanel::ui {
namespace {

constexpr int groupCount = k8090::relayCount / 2;

bool isSameRule(const Interlock &one, const Interlock &other)
{
    return one.relays == other.relays && one.pause == other.pause;
}

} // namespace

RelayRulesPage::RelayRulesPage(DeviceHandle &handle)
    : m_handle(handle),
      m_bypass(new PlainLabel({}, &Theme::staged, PlainLabel::Overflow::TwoLines)),
      m_disable(new QPushButton(tr("Disable Those Buttons")))
{
    auto *grid = new QGridLayout;
    grid->setHorizontalSpacing(10);
    grid->setVerticalSpacing(4);
    const QStringList headers{tr("Relay"), tr("Interlock"), tr("Pause before going on"),
                              tr("Longest time on")};
    for (int column = 0; column < headers.size(); ++column) {
        grid->addWidget(new PlainLabel(headers[column], &Theme::muted, PlainLabel::Overflow::Elide),
                        0, column);
        grid->setColumnStretch(column, 1);
    }
    for (int relay = 1; relay <= k8090::relayCount; ++relay) {
        const Row row{new ComboBox, new DurationEdit, new DurationEdit};
        row.group->setObjectName("group" + num(relay));
        row.group->setAccessibleName(tr("Interlock of relay %1").arg(relay));
        row.group->addItem(tr("None"));
        for (int group = 0; group < groupCount; ++group)
            row.group->addItem(tr("Group %1").arg(QChar('A' + group)));
        row.pause->setObjectName("pause" + num(relay));
        row.pause->setAccessibleName(tr("Pause of the interlock of relay %1").arg(relay));
        row.limit->setObjectName("limit" + num(relay));
        row.limit->setAccessibleName(tr("Limit of relay %1").arg(relay));
        row.limit->setPlaceholderText(tr("no limit"));
        row.limit->setToolTip(tr("For example 0.5s, 30 or 5m"));
        connect(row.group, &QComboBox::activated, this, [this, relay] { onGroupChosen(relay); });
        connect(row.pause, &QLineEdit::textEdited, this, [this, row](const QString &text) {
            m_groupsEdited = true;
            for (const int member : membersOf(row.group->currentIndex()).numbers()) {
                if (QLineEdit *other = m_rows[member - 1].pause; other != row.pause)
                    other->setText(text);
            }
        });
        connect(row.limit, &QLineEdit::textChanged, this, &RelayRulesPage::refresh);
        grid->addWidget(
            new PlainLabel(num(relay) + "  " + handle.config().label(LabelKind::Relay, relay),
                           &Theme::text, PlainLabel::Overflow::Elide),
            relay, 0);
        grid->addWidget(row.group, relay, 1);
        grid->addWidget(row.pause, relay, 2);
        grid->addWidget(row.limit, relay, 3);
        m_rows << row;
    }
    m_bypass->setObjectName("bypass");
    m_disable->setAutoDefault(false);
    connect(m_disable, &QPushButton::clicked, this,
            [this] { emit disableAsked(bypassingButtons()); });
    auto *warning = new QHBoxLayout;
    warning->addWidget(m_bypass, 1);
    warning->addWidget(m_disable);
    auto *column = new QVBoxLayout(this);
    column->addLayout(grid);
    column->addWidget(
        new PlainLabel(tr("Of a group, Rackpanel keeps at most one relay on. A motor needs a wired "
                          "interlock as well: contacts weld, and software fails."),
                       &Theme::muted));
    column->addLayout(warning);
    connect(&handle, &DeviceHandle::changed, this, &RelayRulesPage::refresh);
    loadGroups();
    loadLimits();
}

void RelayRulesPage::loadGroups()
{
    const DeviceConfig &card = m_handle.config();
    for (int relay = 1; relay <= m_rows.size(); ++relay) {
        const Row &row = m_rows.at(relay - 1);
        const Interlock *group = card.interlockOf(relay);
        row.group->setCurrentIndex(group ? static_cast<int>(group - card.interlocks.constData()) + 1
                                         : 0);
        row.pause->setText(group ? formatFineTime(group->pause) : QString());
    }
    m_loadedGroups = card.interlocks;
    m_groupsEdited = false;
    refresh();
}

void RelayRulesPage::loadLimits()
{
    const auto &limits = m_handle.config().limits;
    for (int relay = 1; relay <= m_rows.size(); ++relay)
        m_rows.at(relay - 1).limit->setText(limits.contains(relay) ? formatFineTime(limits[relay])
                                                                   : QString());
}

ChannelSet RelayRulesPage::membersOf(int group) const
{
    ChannelSet members;
    for (int relay = 1; relay <= m_rows.size(); ++relay) {
        if (m_rows[relay - 1].group->currentIndex() == group)
            members.insert(relay);
    }
    return members;
}

void RelayRulesPage::onGroupChosen(int relay)
{
    m_groupsEdited = true;
    const Row &row = m_rows.at(relay - 1);
    const ChannelSet others = membersOf(row.group->currentIndex()) - ChannelSet{relay};
    if (row.group->currentIndex() == 0)
        row.pause->clear();
    else if (others.isEmpty())
        row.pause->setText(formatFineTime(Interlock().pause));
    else
        row.pause->setText(m_rows[others.numbers().constFirst() - 1].pause->text());
    refresh();
}

ChannelSet RelayRulesPage::bypassingButtons() const
{
    const CardState &card = m_handle.state().card;
    ChannelSet buttons;
    for (int relay = 1; relay <= m_rows.size() && card.jumperSet != true; ++relay) {
        const Row &row = m_rows.at(relay - 1);
        if ((row.group->currentIndex() > 0 || !row.limit->text().trimmed().isEmpty())
            && card.buttonModes.value(relay, ButtonMode::Toggle) != ButtonMode::Disabled)
            buttons.insert(relay);
    }
    return buttons;
}

void RelayRulesPage::refresh()
{
    for (const Row &row : std::as_const(m_rows)) {
        row.pause->setEnabled(row.group->currentIndex() > 0);
        row.pause->setToolTip(row.pause->isEnabled()
                                  ? tr("From the other's going off, for example 0.5s")
                                  : tr("Choose a group first."));
    }
    const ChannelSet buttons = bypassingButtons();
    m_bypass->setText(
        buttons.isEmpty()
            ? QString()
            : tr("The card's own buttons pass interlocks and limits by. These can still "
                 "move their relays: %1.")
                  .arg(toText(buttons)));
    m_disable->setEnabled(!buttons.isEmpty() && m_handle.isOnline());
    m_disable->setToolTip(buttons.isEmpty() ? tr("No button can move a relay that has a rule.")
                                            : m_handle.offlineReason());
}

Result<QList<Interlock>> RelayRulesPage::enteredInterlocks() const
{
    QList<Interlock> groups;
    for (int group = 1; group <= groupCount; ++group) {
        const ChannelSet members = membersOf(group);
        if (members.isEmpty())
            continue;
        const Row &row = m_rows.at(members.numbers().constFirst() - 1);
        const std::optional<std::chrono::milliseconds> pause = parseFineTime(row.pause->text());
        if (members.numbers().size() < 2)
            return Error{tr("%1 has only relay %2. An interlock needs two.")
                             .arg(row.group->currentText(), toText(members))};
        if (!pause || *pause > Interlock::longestPause)
            return Error{
                tr("%1: a pause is a time from 0 to %2, such as 0.5s.")
                    .arg(row.group->currentText(), formatFineTime(Interlock::longestPause))};
        groups.append({members, *pause, m_handle.config().interlocks.value(group - 1).origin});
    }
    return groups;
}

Result<QMap<int, std::chrono::milliseconds>> RelayRulesPage::enteredLimits() const
{
    // Only the edited limits. Zero means no limit.
    QMap<int, std::chrono::milliseconds> limits;
    for (int relay = 1; relay <= m_rows.size(); ++relay) {
        const QLineEdit *field = m_rows.at(relay - 1).limit;
        if (!field->isModified())
            continue;
        const Result<std::chrono::milliseconds> limit =
            field->text().trimmed().isEmpty() ? 0ms : readTimerTime(field->text());
        if (!limit)
            return Error{tr("The limit of relay %1: %2").arg(num(relay), limit.error().text)};
        limits[relay] = *limit;
    }
    return limits;
}

void RelayRulesPage::reload()
{
    loadGroups();
    loadLimits();
}

void RelayRulesPage::reloadOutdated()
{
    if (!std::ranges::equal(m_handle.config().interlocks, m_loadedGroups, isSameRule))
        loadGroups();
}

Result<RackEdit> RelayRulesPage::entered() const
{
    const Result<QList<Interlock>> groups = enteredInterlocks();
    const Result<QMap<int, std::chrono::milliseconds>> limits = enteredLimits();
    if (!groups || !limits)
        return groups ? limits.error() : groups.error();
    if (!m_groupsEdited && limits->isEmpty())
        return RackEdit();
    return RackEdit([=, id = m_handle.id(), isEdited = m_groupsEdited,
                     loaded = m_loadedGroups](RackConfig &config) -> Result<> {
        DeviceConfig *card = config.device(id);
        if (!card)
            return config.resolve(id).error();
        if (isEdited && !std::ranges::equal(card->interlocks, loaded, isSameRule))
            return Error{tr("Someone has changed the interlocks meanwhile, so nothing was saved. "
                            "They are now shown as they are. Make your change to them again.")};
        if (isEdited)
            card->interlocks = *groups;
        card->limits.insert(*limits);
        card->limits.removeIf([](const auto &limit) { return limit.value() == 0ms; });
        return {};
    });
}

} // namespace rackpanel::ui
