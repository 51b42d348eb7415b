#include "ui/relays/card_bench.h"

#include "core/base/text.h"
#include "core/model/comparison.h"
#include "ui/controller/label_editor.h"
#include "ui/controller/saving.h"
#include "ui/relays/card_chores.h"
#include "ui/relays/relay_tile.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/read_field.h"

#include <QCheckBox>
#include <QGridLayout>
#include <QPushButton>
#include <QScrollArea>
#include <QToolButton>

namespace rackpanel::ui {
namespace {

/// A new limit starts a timer on a relay that is on. Empty if that cuts no load short.
QString limitQuestion(const DeviceHandle &card, const RackEdit &edit)
{
    RackConfig edited = card.controller().config();
    if (!edit(edited))
        return {};
    QList<Change> timers;
    for (const auto &[relay, limit] : edited.device(card.id())->limits.asKeyValueRange()) {
        if (limit != card.config().limits.value(relay))
            timers.append({card.id(), relay, StartTimer{limit}});
    }
    return loadsCutShort(timers, card.controller().state()).join('\n');
}

} // namespace
namespace {

struct BenchColumn
{
    QString name;
    QString title;
    QString help;
    /// In heights of the font.
    int width = 5;
};

const BenchColumn &benchColumn(int column)
{
    static const QList<BenchColumn> columns{
        {"delay", Text::tr("Stored delay"),
         Text::tr("How long its timer runs, such as 90, 5m or 1:30:00")},
        {"mode", Text::tr("Button mode"),
         Text::tr("Momentary: on while held. Toggle: each press changes it. Timed: a press starts "
                  "the stored delay. Disabled: the button moves no relay."),
         7},
        {"action", Text::tr("Button recalls"), Text::tr("It does so while Rackpanel is running."),
         7},
        {"group", Text::tr("Interlock"),
         Text::tr("At most one relay of a group is on. A motor needs a wired interlock too."), 6},
        {"pause", Text::tr("Pause"), Text::tr("From one member's going off until another goes on"),
         4},
        {"limit", Text::tr("Limit"), Text::tr("The longest time on, such as 0.5s, 30 or 5m")}};
    return columns.at(column);
}

void listChoices(QComboBox &box, int column, const PresetIndex &presets)
{
    box.clear();
    if (column != CardForm::Mode)
        box.addItem(column == CardForm::Action ? Text::tr("Nothing") : Text::tr("None"), QString());
    const QStringList modes{Text::tr("Momentary"), Text::tr("Toggle"), Text::tr("Timed"),
                            Text::tr("Disabled")};
    for (int index = 0; index < modes.size() && column != CardForm::Action; ++index) {
        const QString letter = QChar('A' + index);
        column == CardForm::Mode ? box.addItem(modes[index], keyword(allButtonModes.at(index)))
                                 : box.addItem(Text::tr("Group %1").arg(letter), letter);
    }
    for (const PresetIndex::Entry &entry :
         column == CardForm::Action ? presets.entries() : QList<PresetIndex::Entry>())
        box.addItem(printable(entry.name), entry.name);
}

} // namespace

CardBench::CardBench(DeviceHandle &handle)
    : m_handle(handle),
      m_form(handle),
      m_facts(new PlainLabel({}, &Theme::muted)),
      m_bypass(new PlainLabel({}, &Theme::staged, PlainLabel::Overflow::TwoLines)),
      m_disable(new QPushButton(tr("Disable Those Buttons"))),
      m_status(new PlainLabel({}, &Theme::muted, PlainLabel::Overflow::TwoLines)),
      m_apply(plainButton(tr("Apply"), [this] { apply(); })),
      m_revert(new QPushButton(tr("Revert")))
{
    setObjectName("bench");
    m_facts->setObjectName("facts");
    auto *table = new QWidget;
    auto *grid = createLayout<QGridLayout>(table, {}, 3);
    grid->setColumnStretch(1, 18);
    grid->setColumnMinimumWidth(1, 17 * fontMetrics().height());
    m_editing << new PlainLabel(tr("Tick rows to set them together."), &Theme::muted);
    grid->addWidget(m_editing.last(), 0, 0, 1, 2);
    for (int column = 0; column < CardForm::ColumnCount; ++column) {
        m_editing << new PlainLabel(benchColumn(column).title, &Theme::muted,
                                    PlainLabel::Overflow::Elide);
        grid->addWidget(m_editing.last(), 0, 2 + 2 * column, 1, 2, Qt::AlignBottom);
    }
    for (const int relay : k8090::allRelays.numbers())
        addRow(*grid, relay);
    m_editing << m_facts << createFooter();
    grid->addWidget(m_facts, k8090::relayCount + 1, 0, 1, -1);
    auto *page = new QScrollArea;
    page->setFrameShape(QFrame::NoFrame);
    page->setFocusPolicy(Qt::NoFocus);
    page->setWidgetResizable(true);
    page->setWidget(table);
    table->setAutoFillBackground(false);
    page->viewport()->setAutoFillBackground(false);
    auto *column = createLayout<QVBoxLayout>(this, {});
    column->addWidget(page, 1);
    column->addWidget(m_editing.last());
    setFocusProxy(m_fields[{CardForm::Delay, 1}].first);
    connect(&handle, &DeviceHandle::changed, this, &CardBench::refresh);
    connect(&handle.controller().seat().presets(), &PresetCache::changed, this,
            &CardBench::refresh);
    take(CardForm::Mode, {}, {});
}

void CardBench::addRow(QGridLayout &grid, int relay)
{
    auto *tick = new QCheckBox;
    tick->setObjectName("tick" + num(relay));
    tick->setAccessibleName(tr("Set relay %1 with the other ticked ones").arg(relay));
    connect(tick, &QCheckBox::toggled, this,
            [this, relay] { m_ticked = m_ticked ^ ChannelSet { relay }; });
    m_editing << tick;
    grid.addWidget(tick, relay, 0);
    auto *tile = new RelayTile(m_handle, relay, RelayTile::Form::Row);
    grid.addWidget(tile, relay, 1);
    grid.setRowMinimumHeight(relay, 2 * fontMetrics().height() + 6);
    grid.setRowStretch(relay, 1);
    connect(tile, &RelayTile::renameAsked, this, [this, &grid, relay] {
        LabelEditor::open(grid.parentWidget(), m_handle, LabelKind::Relay, relay,
                          [&grid](LabelKind, int row) { return grid.cellRect(row, 1); });
    });
    for (int column = 0; column < CardForm::ColumnCount; ++column) {
        const auto [field, mark] = m_fields[{column, relay}] = {createField(column, relay),
                                                                new PlainLabel({}, &Theme::staged)};
        mark->setFixedWidth(fontMetrics().horizontalAdvance("●") + 2);
        m_editing << field << mark;
        grid.addWidget(field, relay, 2 + 2 * column);
        grid.addWidget(mark, relay, 3 + 2 * column);
    }
}

QWidget *CardBench::createField(int column, int relay)
{
    const auto onEdit = [this, column, relay](const QString &text) {
        take(column, m_ticked.contains(relay) ? m_ticked : ChannelSet{relay}, text);
    };
    QWidget *field = nullptr;
    if (column == CardForm::Mode || column == CardForm::Action || column == CardForm::Group) {
        auto *box = new ComboBox;
        box->setPlaceholderText(tr("unknown"));
        connect(box, &QComboBox::activated, this,
                [box, onEdit] { onEdit(box->currentData().toString()); });
        const PresetCache &presets = m_handle.controller().seat().presets();
        const auto list = [box, column, &presets] { listChoices(*box, column, presets.index()); };
        connect(&presets, &PresetCache::changed, box, list);
        list();
        field = box;
    } else {
        auto *edit = new DurationEdit;
        edit->setPlaceholderText(column == CardForm::Delay ? tr("unknown") : QString());
        connect(edit, &QLineEdit::textEdited, this, onEdit);
        field = edit;
    }
    const BenchColumn &kind = benchColumn(column);
    field->setObjectName(kind.name + num(relay));
    field->setToolTip(toolTipText(kind.help));
    field->setFixedWidth(kind.width * fontMetrics().height());
    return field;
}

QWidget *CardBench::createFooter()
{
    m_bypass->setObjectName("bypass");
    m_status->setObjectName("status");
    QPushButton *close =
        plainButton(tr("Close"), [this] { emit m_handle.controller().benchAsked({}); });
    connect(m_revert, &QPushButton::clicked, this, [this] {
        m_handle.controller().unapplied().clear();
        take(CardForm::Mode, {}, {});
    });
    connect(m_disable, &QPushButton::clicked, this, [this] {
        take(CardForm::Mode, m_form.bypassingButtons(), keyword(ButtonMode::Disabled));
    });
    QToolButton *more = menuButton(tr("More for this card"),
                                   [this](QMenu &menu) { addCardChores(menu, m_handle, this); });
    more->setObjectName("chores");
    auto *footer = new QWidget;
    auto *grid = createLayout<QGridLayout>(footer, {});
    grid->setColumnStretch(0, 1);
    grid->addWidget(m_bypass, 0, 0);
    grid->addWidget(m_disable, 0, 1, 1, -1);
    for (int column = 0; QWidget * widget : std::initializer_list<QWidget *>{
                             m_status, m_apply, m_revert, close, more}) {
        widget->setFocusPolicy(widget == m_status ? Qt::NoFocus : Qt::TabFocus);
        grid->addWidget(widget, 1, column++);
    }
    return footer;
}

void CardBench::take(int column, ChannelSet relays, const QString &text)
{
    for (const int relay : relays.numbers())
        m_form.set(column, relay, text);
    const qsizetype count = m_handle.controller().unapplied().size();
    tell(count == 0 ? QString() : tr("● Not applied yet: %1.").arg(count), &Theme::staged);
}

void CardBench::tell(const QString &text, QColor Theme::*colour)
{
    m_status->setText(printable(text));
    m_status->setColour(colour);
    refresh();
}

void CardBench::showField(int column, int relay)
{
    const auto [field, mark] = m_fields[{column, relay}];
    const QString text = m_form.value(column, relay);
    if (auto *edit = qobject_cast<QLineEdit *>(field); edit && edit->text() != text)
        edit->setText(text);
    if (auto *box = qobject_cast<QComboBox *>(field)) {
        if (!text.isEmpty() && box->findData(text, Qt::UserRole, Qt::MatchFixedString) < 0)
            box->addItem(tr("%1 (missing)").arg(printable(text)), text);
        box->setCurrentIndex(box->findData(text, Qt::UserRole, Qt::MatchFixedString));
    }
    const bool isPending = m_handle.controller().unapplied().contains({column, relay});
    mark->setText(isPending ? "●" : "");
    field->setAccessibleName((isPending ? tr("%1, relay %2, not applied") : tr("%1, relay %2"))
                                 .arg(benchColumn(column).title, num(relay)));
    field->setEnabled(column != CardForm::Pause || !m_form.value(CardForm::Group, relay).isEmpty());
}

void CardBench::refresh()
{
    if (m_handle.isGone())
        return;
    const bool mayEdit = m_handle.controller().mayEdit();
    if (!mayEdit && !m_facts->isHidden())
        dropFocusWithin(this);
    for (QWidget *widget : std::as_const(m_editing))
        widget->setVisible(mayEdit);
    for (const auto &[column, relay] : m_fields.keys())
        showField(column, relay);
    const CardState &card = m_handle.state().card;
    const QString jumper = !card.jumperSet ? tr("unknown")
                           : *card.jumperSet
                               ? tr("set, so the buttons are only reported")
                               : tr("open; set it, and the buttons are only reported");
    m_facts->setText(
        tr("%1\nFirmware %2. Event jumper %3.")
            .arg(benchColumn(CardForm::Mode).help, card.firmware.value_or(tr("unknown")), jumper));
    const ChannelSet buttons = m_form.bypassingButtons();
    m_bypass->setText(buttons.isEmpty()
                          ? QString()
                          : tr("The card's own buttons know no interlock or limit. These "
                               "can still move their relays: %1.")
                                .arg(toText(buttons)));
    const auto offer = [this](QPushButton *button, bool isUseful, const QString &otherwise) {
        // Disabling would pass the focus on.
        if (!isUseful && button->hasFocus())
            setFocus();
        enableIf(button, isUseful, otherwise);
    };
    offer(m_disable, !buttons.isEmpty(), tr("No button can move a relay that has a rule."));
    for (QPushButton *button : {m_apply, m_revert})
        offer(button, !m_handle.controller().unapplied().isEmpty(), tr("Nothing was edited."));
}

QString CardBench::settle(const WindowController::Typed &typed, int firstColumn, int lastColumn)
{
    WindowController::Typed &unapplied = m_handle.controller().unapplied();
    QStringList names;
    for (const auto &[field, text] : typed.asKeyValueRange()) {
        if (field.first < firstColumn || field.first > lastColumn)
            continue;
        names << benchColumn(field.first).title.toLower();
        // It may have been typed over meanwhile.
        if (unapplied.value(field, text) == text)
            unapplied.remove(field);
    }
    names.removeDuplicates();
    return names.join(", ");
}

void CardBench::apply()
{
    const Result<QList<Change>> changes = m_form.cardChanges();
    const Result<RackEdit> edit = changes ? m_form.fileEdit() : changes.error();
    const WindowController::Typed typed = m_handle.controller().unapplied();
    const auto fail = [this](const QString &reason) { tell(reason, &Theme::failed); };
    if (!edit || typed.isEmpty()) {
        fail(edit.error().text);
        return;
    }
    const auto write = [this, typed, fail, changes = *changes](const Saved &) {
        const QString saved = settle(typed, CardForm::Action, CardForm::Limit);
        const QString filed =
            saved.isEmpty() ? QString() : tr("Saved in the rack file: %1. ").arg(saved);
        tell(filed, &Theme::live);
        const auto conclude = [=, this](const Report &report) {
            if (report.isComplete())
                tell(filed
                         + tr("Written to the card and read back: %1.")
                               .arg(settle(typed, CardForm::Delay, CardForm::Mode)),
                     &Theme::live);
            else
                fail(filed + report.remarks(m_handle.controller().config()).join(' '));
        };
        if (!changes.isEmpty())
            m_handle.controller().seat().submit({changes}, this, conclude);
    };
    tell(tr("Applying…"), &Theme::muted);
    if (typed.lastKey().first < CardForm::Action)
        write({});
    else
        saveEdit(m_handle.controller(), this, ofRack(*edit),
                 {write, fail, limitQuestion(m_handle, *edit), tr("It Is Running")});
}

bool CardBench::event(QEvent *event)
{
    // In the window, Enter means Take.
    const bool isKey =
        event->type() == QEvent::ShortcutOverride || event->type() == QEvent::KeyPress;
    const int key = isKey ? static_cast<QKeyEvent *>(event)->key() : 0;
    if ((key != Qt::Key_Return && key != Qt::Key_Enter)
        || qobject_cast<QToolButton *>(focusWidget()))
        return QWidget::event(event);
    auto *button = qobject_cast<QPushButton *>(focusWidget());
    if (event->type() == QEvent::KeyPress)
        (button ? button : m_apply)->click();
    event->accept();
    return true;
}

} // namespace rackpanel::ui
