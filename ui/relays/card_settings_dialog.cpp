#include "ui/relays/card_settings_dialog.h"

#include "core/base/duration_text.h"
#include "core/base/text.h"
#include "core/model/comparison.h"
#include "ui/relays/relay_rules_page.h"
#include "ui/widgets/plain_text.h"
#include "ui/widgets/read_field.h"

#include <QListWidget>
#include <QPushButton>
#include <QTabWidget>

namespace rackpanel::ui {

CardSettingsDialog::CardSettingsDialog(WindowController &controller, const QString &id,
                                       QWidget *parent)
    : EditDialog(tr("Settings of %1").arg(controller.config().device(id)->title()), controller,
                 parent),
      m_handle(controller, id),
      m_rules(new RelayRulesPage(m_handle)),
      m_facts(new PlainLabel({}, &Theme::text, PlainLabel::Overflow::TwoLines)),
      m_status(new PlainLabel({}, &Theme::muted))
{
    auto *grid = new QGridLayout;
    grid->setHorizontalSpacing(10);
    grid->setVerticalSpacing(4);
    const QStringList headers{tr("Relay"), tr("Stored delay"), tr("Button mode"),
                              tr("Button recalls")};
    for (int column = 0; column < headers.size(); ++column) {
        grid->addWidget(new PlainLabel(headers[column], &Theme::muted, PlainLabel::Overflow::Elide),
                        0, column);
        grid->setColumnStretch(column, column % 3 == 0 ? 3 : 2);
    }
    for (int number = 1; number <= k8090::relayCount; ++number)
        addRow(*grid, number);
    m_facts->setObjectName("facts");
    m_status->setObjectName("status");
    body().addWidget(m_facts);
    auto *tabs = new QTabWidget;
    tabs->addTab(new QWidget, tr("Delays and Buttons"));
    tabs->addTab(m_rules, tr("Interlocks and Limits"));
    body().addWidget(tabs);
    connect(m_rules, &RelayRulesPage::disableAsked, this, [this](ChannelSet buttons) {
        send(changesFor(m_handle.id(), buttons, StoreButtonMode{ButtonMode::Disabled}), {});
    });
    auto *page = new QVBoxLayout(tabs->widget(0));
    page->addLayout(grid);
    page->addWidget(
        new PlainLabel(tr("A button that recalls a preset also moves its own relay, unless the "
                          "card's Event jumper is set or the button's mode is Disabled. Only with "
                          "the jumper is the card documented to keep reporting presses. Buttons "
                          "recall while this window or rackctl serve holds the rack."),
                       &Theme::muted));
    body().addWidget(m_status);
    body().addStretch();

    m_reset = buttons().addButton(tr("Factory &Reset…"), QDialogButtonBox::ResetRole);
    m_copy = buttons().addButton(tr("Copy &to Other Cards…"), QDialogButtonBox::ResetRole);
    setApply([this] {
        if (!isSaving())
            check(apply());
    });
    connect(m_reset, &QPushButton::clicked, this, &CardSettingsDialog::askToReset);
    connect(m_copy, &QPushButton::clicked, this, &CardSettingsDialog::askToCopy);
    connect(&m_handle, &DeviceHandle::changed, this, &CardSettingsDialog::showCard);
    connect(&m_handle, &DeviceHandle::gone, this, &QDialog::reject);
    showCard();
    if (m_handle.isOnline())
        controller.seat().read({id}, ReadDepth::Everything);
    resize(640, 0);
    setManualPage("setup.md#a-relay-cards-settings");
}

CardSettingsDialog::~CardSettingsDialog()
{
    // m_rules uses m_handle, which would otherwise be destroyed before it.
    delete m_rules;
}

void CardSettingsDialog::addRow(QGridLayout &grid, int number)
{
    const Row row{new DurationEdit, new ComboBox, new ComboBox};
    row.delay->setObjectName("delay" + num(number));
    row.delay->setAccessibleName(tr("Stored delay of relay %1").arg(number));
    row.delay->setPlaceholderText(tr("unknown"));
    row.delay->setToolTip(tr("For example 90, 5m, 1h30m or 1:30:00"));
    row.mode->setObjectName("mode" + num(number));
    row.mode->setAccessibleName(tr("Mode of button %1").arg(number));
    row.mode->setPlaceholderText(tr("unknown"));
    row.mode->addItems({tr("Momentary"), tr("Toggle"), tr("Timed"), tr("Disabled")});
    connect(row.mode, &QComboBox::activated, this,
            [this, number] { m_rows[number - 1].modeEdited = true; });

    row.action->setObjectName("action" + num(number));
    row.action->setAccessibleName(tr("Preset that button %1 recalls").arg(number));
    row.action->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    row.action->addItem(tr("Nothing"), QString());
    const QString chosen = m_handle.config().actions.value(number);
    for (const PresetIndex::Entry &entry : m_handle.controller().seat().presets().index().entries())
        row.action->addItem(entry.name, sameName(entry.name, chosen) ? chosen : entry.name);
    if (!chosen.isEmpty() && row.action->findData(chosen) < 0)
        row.action->addItem(tr("%1 (missing)").arg(chosen), chosen);
    row.action->setCurrentIndex(std::max(0, row.action->findData(chosen)));
    connect(row.action, &QComboBox::activated, this,
            [this, number] { m_rows[number - 1].actionEdited = true; });

    grid.addWidget(
        new PlainLabel(num(number) + "  " + m_handle.config().label(LabelKind::Relay, number),
                       &Theme::text, PlainLabel::Overflow::Elide),
        number, 0);
    grid.addWidget(row.delay, number, 1);
    grid.addWidget(row.mode, number, 2);
    grid.addWidget(row.action, number, 3);
    m_rows << row;
}

void CardSettingsDialog::showCard()
{
    if (m_handle.isGone())
        return;
    const CardState &card = m_handle.state().card;
    for (int number = 1; number <= m_rows.size(); ++number) {
        const Row &row = m_rows.at(number - 1);
        const auto delay = m_handle.delay(number);
        if (const QString text = delay ? formatDuration(*delay) : QString();
            !row.delay->isModified() && row.delay->text() != text)
            row.delay->setText(text);
        if (!row.modeEdited)
            row.mode->setCurrentIndex(card.buttonModes.contains(number)
                                          ? static_cast<int>(card.buttonModes[number])
                                          : -1);
    }
    const QString jumper = !card.jumperSet   ? tr("unknown")
                           : *card.jumperSet ? tr("set, so the buttons move no relay")
                                             : tr("open, so the buttons move their relays");
    m_facts->setText(
        m_handle.isOnline()
            ? tr("Firmware %1. Event jumper %2.").arg(card.firmware.value_or(tr("unknown")), jumper)
            : m_handle.offlineReason() + ' ' + m_handle.state().trouble);
    m_facts->setColour(m_handle.isOnline() ? &Theme::text : &Theme::failed);

    const auto offer = [this](QPushButton *button, const QString &disabledReason) {
        const QString why = m_handle.isOnline() ? disabledReason : m_handle.offlineReason();
        button->setEnabled(why.isEmpty());
        button->setToolTip(toolTipText(why));
    };
    const auto cards = std::ranges::count(m_handle.controller().config().devices(),
                                          &m_handle.model(), &DeviceConfig::model);
    offer(m_copy, cards > 1 ? QString() : tr("The rack has no other K8090."));
    offer(m_reset, m_handle.config().locked.isEmpty()
                       ? QString()
                       : tr("A reset switches every relay off, and relay %1 is locked.")
                             .arg(toText(m_handle.config().locked)));
}

Result<> CardSettingsDialog::apply()
{
    QList<Change> changes;
    QMap<int, QString> actions;
    for (int number = 1; number <= m_rows.size(); ++number) {
        const Row &row = m_rows.at(number - 1);
        if (row.delay->isModified()) {
            const Result<std::chrono::seconds> delay = readDelay(row.delay->text());
            if (!delay) {
                row.delay->setFocus();
                return Error{tr("Relay %1: %2").arg(num(number), delay.error().text)};
            }
            changes.append({m_handle.id(), number, StoreDelay{*delay}});
        }
        if (row.modeEdited)
            changes.append({m_handle.id(), number,
                            StoreButtonMode{allButtonModes.at(row.mode->currentIndex())}});
        if (row.actionEdited)
            actions[number] = row.action->currentData().toString();
    }
    const Result<RackEdit> rules = m_rules->entered();
    if (!rules)
        return rules.error();
    if (*rules || !actions.isEmpty())
        store(*rules, actions, changes);
    else if (!changes.isEmpty())
        send(changes, {});
    else
        m_status->setText(tr("Nothing was edited."));
    return {};
}

void CardSettingsDialog::store(const RackEdit &rules, const QMap<int, QString> &actions,
                               const QList<Change> &changes)
{
    const RackEdit buttons = deviceEdit(m_handle.id(), [actions](DeviceConfig &config) {
        config.actions.insert(actions);
        config.actions.removeIf(
            [](QMap<int, QString>::iterator action) { return action->isEmpty(); });
    });
    const auto both = [rules, buttons](RackConfig &config) {
        const Result<> ruled = rules ? rules(config) : Result<>();
        return ruled ? buttons(config) : ruled;
    };
    const auto goOn = [this, changes, hasRules = bool(rules)](const Saved &) {
        m_rules->reload();
        for (Row &row : m_rows)
            row.actionEdited = false;
        m_status->setText(hasRules ? tr("The interlocks and limits are saved.")
                                   : tr("The buttons' presets are saved."));
        if (!changes.isEmpty())
            send(changes, {});
    };
    save(ofRack(both), {goOn, [this](const QString &) { m_rules->reloadOutdated(); }});
}

void CardSettingsDialog::send(const QList<Change> &changes, const QString &title)
{
    m_status->setText(tr("Writing…"));
    m_handle.controller().seat().submit(
        {.changes = changes, .title = title}, this, [this](const Report &report) {
            for (const auto &[change, outcome] : report.items) {
                for (int number = 1; number <= m_rows.size() && outcome.confirmed()
                                     && change.device == m_handle.id();
                     ++number) {
                    Row &row = m_rows[number - 1];
                    if (change.as<FactoryReset>()
                        || (change.number == number && change.as<StoreDelay>()))
                        row.delay->setModified(false);
                    if (change.as<FactoryReset>()
                        || (change.number == number && change.as<StoreButtonMode>()))
                        row.modeEdited = false;
                }
            }
            const bool confirmed = report.count(Outcome::Kind::Confirmed) == report.items.size();
            check(confirmed ? Result<>()
                            : Error{report.remarks(m_handle.controller().config()).join('\n')});
            m_status->setText(confirmed ? tr("Written and read back.") : QString());
            showCard();
        });
}

void CardSettingsDialog::askToCopy()
{
    auto *dialog = new Dialog(tr("Copy Settings"), this);
    auto *cards = new QListWidget;
    cards->setAccessibleName(tr("Cards to copy to"));
    for (const DeviceConfig *device : m_handle.controller().config().devices()) {
        if (device->model != &m_handle.model() || device->id == m_handle.id())
            continue;
        auto *item = new QListWidgetItem(device->title(), cards);
        item->setData(Qt::UserRole, device->id);
        item->setCheckState(Qt::Unchecked);
    }
    dialog->body().addWidget(new PlainLabel(
        tr("Copy the delays and button modes that %1 holds to these cards. No relay is switched.")
            .arg(m_handle.config().title())));
    dialog->body().addWidget(cards);
    dialog->setWork(tr("Copy"), [this, cards]() -> Result<> {
        const Snapshot source =
            takeSnapshot({{m_handle.id(), {}, true}}, m_handle.controller().state());
        if (!source.leftOut.isEmpty())
            return Error{source.leftOut.join('\n')};
        QList<Change> changes;
        for (int row = 0; row < cards->count() && !source.parts.isEmpty(); ++row) {
            PresetPart copy = source.parts.first();
            copy.device = cards->item(row)->data(Qt::UserRole).toString();
            if (cards->item(row)->checkState() == Qt::Checked)
                changes += toChanges(copy);
        }
        if (changes.isEmpty())
            return Error{tr("Tick at least one card.")};
        send(changes, tr("Copy the settings of %1").arg(m_handle.config().title()));
        return {};
    });
    dialog->open();
}

void CardSettingsDialog::askToReset()
{
    confirm(this, tr("Factory Reset"),
            tr("Reset %1? This also switches every relay off. Every delay goes back to 5 seconds "
               "and every button to Toggle.")
                .arg(m_handle.config().title()),
            tr("Reset and Switch Off"), [this] {
                send({{m_handle.id(), 0, FactoryReset{}}}, {});
            });
}

} // namespace rackpanel::ui
