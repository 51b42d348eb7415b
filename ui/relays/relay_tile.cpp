#include "ui/relays/relay_tile.h"

#include "core/base/duration_text.h"
#include "core/base/text.h"
#include "ui/style/icons.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/dialog.h"
#include "ui/widgets/plain_text.h"
#include "ui/widgets/read_field.h"
#include "ui/wiring/wiring_actions.h"

#include <QMenu>
#include <QPainter>
#include <QToolButton>

namespace rackpanel::ui {
namespace {

constexpr int tilePadding = 8;
constexpr int lampWidth = 14;

int tileTextHeight(bool isCompact, const QFontMetrics &font)
{
    return isCompact ? 3 * font.height() + 1 : font.height() * 9 / 2 + tilePadding + 2;
}

} // namespace

int RelayTile::heightFor(Density density, const QFontMetrics &font)
{
    return tileTextHeight(density == Density::Compact, font) + byDensity(density, 26, 36, 50);
}

RelayTile::RelayTile(DeviceHandle &handle, int relay, Form form)
    : m_handle(handle), m_relay(relay), m_form(form)
{
    setObjectName("relay" + num(relay));
    setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
    auto *row = new QHBoxLayout(this);
    row->setSizeConstraint(QLayout::SetNoConstraint);
    row->setSpacing(2);
    // The timer is beside On, since a slip from Off must not switch on what was to go off.
    m_timer = addButton(iconButton("timer", {}), "timer", StartTimer{});
    // On and Off, and no toggle, so that a click made on an outdated view cannot do the opposite.
    m_on = addButton(new QToolButton, "on", SwitchRelay{true});
    m_off = addButton(new QToolButton, "off", SwitchRelay{false});
    m_on->setText(tr("On"));
    m_off->setText(tr("Off"));
    m_more =
        menuButton(tr("More for relay %1").arg(relay), [this](QMenu &menu) { fillMenu(menu); });
    m_more->installEventFilter(this);
    // The one button on which a stray Space switches nothing.
    setFocusProxy(m_more);
    row->addWidget(m_more);
    for (QToolButton *button : {m_on, m_off})
        button->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Expanding);
    for (QToolButton *button : {m_timer, m_more}) {
        button->setSizePolicy(QSizePolicy::Fixed, QSizePolicy::Expanding);
        button->setMinimumWidth(form == Form::LargeTile ? 34 : 0);
    }
    connect(&handle, &DeviceHandle::changed, this, &RelayTile::refresh);
    connect(&handle.controller(), &WindowController::filterChanged, this,
            qOverload<>(&QWidget::update));
    connect(&handle.controller(), &WindowController::modeChanged, this, &RelayTile::fit);
    fit();
    refresh();
}

QToolButton *RelayTile::addButton(QToolButton *button, const QString &name, const Action &action)
{
    button->setObjectName(name);
    // Take no focus on a click, so that a stray Space cannot switch the relay again.
    button->setFocusPolicy(Qt::TabFocus);
    connect(button, &QToolButton::clicked, this, [this, action] { request(action); });
    button->installEventFilter(this);
    layout()->addWidget(button);
    return button;
}

RelayTile *RelayTile::neighbourFor(int key)
{
    const QList<RelayTile *> tiles = parentWidget()->findChildren<RelayTile *>();
    const auto columns = static_cast<int>(std::ranges::count(tiles, y(), &QWidget::y));
    const QHash<int, int> steps{
        {Qt::Key_Left, -1}, {Qt::Key_Right, 1}, {Qt::Key_Up, -columns}, {Qt::Key_Down, columns}};
    const auto tile = std::ranges::find(
        tiles, steps.contains(key) ? m_relay + steps[key] : key - Qt::Key_0, &RelayTile::m_relay);
    if (tile != tiles.end())
        return *tile;
    return steps.contains(key) ? this : nullptr;
}

bool RelayTile::eventFilter(QObject *button, QEvent *event)
{
    if (const RelayTile *next = event->type() == QEvent::KeyPress
                                    ? neighbourFor(static_cast<QKeyEvent *>(event)->key())
                                    : nullptr) {
        auto *same = next->findChild<QToolButton *>(button->objectName());
        (same->isEnabled() ? same : next->m_more)->setFocus(Qt::TabFocusReason);
        return true;
    }
    // Ignore a double click's second click, which would unstage what the first one staged.
    return event->type() == QEvent::MouseButtonDblClick;
}

void RelayTile::request(const Action &action)
{
    if (m_handle.staged(m_relay) == action)
        m_handle.controller().stage().remove(m_handle.id(), m_relay);
    else
        m_handle.controller().request({{m_handle.id(), m_relay, action}});
}

bool RelayTile::isButtonDown() const
{
    return m_handle.state().card.buttonsDown.contains(m_relay);
}

QString RelayTile::stateText() const
{
    const std::optional<int> on = m_handle.reading(m_relay).confirmed;
    if (on != 1)
        return on ? tr("off") : tr("unknown");
    const auto left = m_handle.remaining(m_relay);
    return left ? tr("ON  %1").arg(formatCountdown(*left)) : tr("ON");
}

QString RelayTile::noteText() const
{
    return note().text;
}

QString RelayTile::settingsText() const
{
    QStringList facts;
    if (const auto delay = m_handle.delay(m_relay))
        facts << tr("delay %1").arg(formatDuration(*delay));
    if (const QMap<int, ButtonMode> &modes = m_handle.state().card.buttonModes;
        modes.contains(m_relay))
        facts << (modes[m_relay] == ButtonMode::Disabled
                      ? tr("no button")
                      : tr("%1 button").arg(keyword(modes[m_relay])));
    return facts.join(" · ");
}

QStringList RelayTile::ruleTexts() const
{
    const DeviceConfig &card = m_handle.config();
    QStringList rules;
    if (const Interlock *group = card.interlockOf(m_relay))
        rules << tr("not with %1").arg(toText(group->relays - ChannelSet{m_relay}));
    if (card.limits.contains(m_relay))
        rules << tr("max %1").arg(formatFineTime(card.limits[m_relay]));
    return rules;
}

std::optional<double> RelayTile::timerShare() const
{
    const auto length =
        std::chrono::ceil<std::chrono::seconds>(m_handle.state().card.timerLengths.value(m_relay));
    const std::optional<std::chrono::seconds> left = m_handle.remaining(m_relay);
    // `left` can exceed `length` if another program started the timer with its own time.
    if (!left || *left > length)
        return std::nullopt;
    return static_cast<double>(left->count()) / static_cast<double>(std::max(length, 1s).count());
}

RelayTile::Note RelayTile::note() const
{
    const Reading reading = m_handle.reading(m_relay);
    if (const auto staged = m_handle.staged(m_relay))
        return {tr("staged: %1").arg(valueText(*staged, m_handle.config())), &Theme::staged,
                Qt::SolidLine};
    const Interlock *group = m_handle.config().interlockOf(m_relay);
    const auto isOn = [this](int relay) { return m_handle.reading(relay).confirmed == 1; };
    if (group && reading.confirmed == 1 && std::ranges::count_if(group->relays.numbers(), isOn) > 1)
        return {tr("interlock broken"), &Theme::failed, Qt::SolidLine};
    if (group && reading.pending == 1 && reading.confirmed != 1)
        return {tr("waiting for the interlock…"), &Theme::live, Qt::DashLine};
    if (reading.pending)
        return {reading.pending == 1 ? tr("switching on…") : tr("switching off…"), &Theme::live,
                Qt::DashLine};
    if (reading.failed)
        return {reading.failed == 1 ? tr("failed to switch on") : tr("failed to switch off"),
                &Theme::failed, Qt::SolidLine};
    if (const auto previewed = m_handle.previewed(m_relay))
        return {tr("preset: %1").arg(valueText(*previewed, m_handle.config())), &Theme::accent,
                Qt::DotLine};
    if (!reading.confirmed && reading.lastKnown)
        return {reading.lastKnown == 1 ? tr("was on") : tr("was off")};
    if (m_handle.state().card.runningTimers.contains(m_relay))
        return {tr("timer running")};
    return {m_handle.lockReason(m_relay).isEmpty() ? QString() : tr("locked")};
}

void RelayTile::refresh()
{
    const QString name = m_handle.config().mention(LabelKind::Relay, m_relay);
    QString disabledReason = m_handle.lockReason(m_relay);
    QStringList facts{stateText(), noteText(), disabledReason,
                      isButtonDown() ? tr("button pressed") : QString()};
    facts.removeAll(QString());
    // These texts cover all that the tile paints, so repaint only when they change.
    const QString described = (QStringList{settingsText()} + ruleTexts()).join(", ");
    if (const QString spoken = name + ": " + facts.join(", ");
        spoken != accessibleName() || described != accessibleDescription()) {
        setAccessibleName(spoken);
        setAccessibleDescription(described);
        update();
    }
    setToolTip(toolTipText(tr("%1\n%2\nThe lamp is lit while the card's button %3 is held.")
                               .arg(name, described, num(m_relay))));
    if (disabledReason.isEmpty() && !m_handle.isOnline() && !m_handle.controller().isTakeMode())
        disabledReason = m_handle.offlineReason();

    const auto delay = m_handle.delay(m_relay);
    const std::array<std::pair<QToolButton *, QString>, 3> buttons{
        {{m_on, tr("Switch %1 on").arg(name)},
         {m_off, tr("Switch %1 off").arg(name)},
         {m_timer, tr("Switch %1 on for its stored delay").arg(name)
                       + (delay ? " (" + formatDuration(*delay) + ')' : QString())}}};
    for (const auto &[button, action] : buttons) {
        // Disabling would pass the focus on to the next relay's On.
        if (!disabledReason.isEmpty() && button->hasFocus())
            m_more->setFocus();
        enableIf(button, disabledReason.isEmpty(), disabledReason, action);
        button->setAccessibleName(action);
        button->setAccessibleDescription(facts.join(", "));
    }
    if (!m_handle.remaining(m_relay))
        m_countdown.stop();
    else if (!m_countdown.isActive())
        m_countdown.start(250, this);
}

void RelayTile::timerEvent(QTimerEvent *)
{
    refresh();
}

bool RelayTile::isCompact() const
{
    return m_form == Form::Row
           || (m_form == Form::Tile && m_handle.controller().panelDensity() == Density::Compact);
}

void RelayTile::resizeEvent(QResizeEvent *)
{
    fit();
}

void RelayTile::fit()
{
    const int edge = isCompact() ? 3 : tilePadding - 2;
    // On a large display the buttons grow, but the text keeps more than half of the tile.
    const int top = std::max(tileTextHeight(isCompact(), fontMetrics()),
                             m_form == Form::LargeTile ? height() * 11 / 20 : 0);
    layout()->setContentsMargins(m_form == Form::Row ? QMargins(width() * 11 / 20, edge, edge, edge)
                                                     : QMargins(edge, top, edge, edge));
    for (QToolButton *button : {m_timer, m_more})
        button->setMaximumWidth(isCompact() ? 21 : QWIDGETSIZE_MAX);
    for (QToolButton *button : {m_on, m_off})
        button->setMinimumWidth(isCompact() ? 24 : 0);
    update();
}

void RelayTile::paintEvent(QPaintEvent *)
{
    const Theme theme(palette());
    const Note shown = note();
    const std::optional<int> on = m_handle.reading(m_relay).confirmed;
    const QString label = m_handle.config().label(LabelKind::Relay, m_relay);
    const bool sought = m_handle.controller().matchesFilter(label);
    QPainter painter(this);
    paintCard(painter, rect(), on == 1 ? blend(theme.surface, theme.live, 0.2F) : theme.cell,
              shown.border != Qt::NoPen ? QPen(theme.*shown.colour, 2, shown.border)
              : on == 1                 ? QPen(theme.live)
                                        : QPen(Qt::NoPen));

    const QFont base = scaled(
        font(), std::clamp(1.0 * m_on->y() / tileTextHeight(false, fontMetrics()), 1.0, 2.0));
    const int line = QFontMetrics(base).height();
    const int padding = isCompact() ? 5 : tilePadding;
    const bool isRow = m_form == Form::Row;
    const QRect title(padding, isRow ? height() / 2 - line : padding - 3,
                      (isRow ? m_timer->x() : width()) - 2 * padding, line);
    const QRect state(padding, title.bottom() + 1, title.width(),
                      isCompact() ? line : line * 3 / 2);
    const QRect remark =
        isRow ? state.adjusted(fontMetrics().horizontalAdvance(stateText()) * 5 / 4 + 6, 0,
                               -lampWidth, 0)
              : QRect(padding, state.bottom(), title.width(), line);
    QFont titleFont = scaled(base, isCompact() ? 0.9 : 1, QFont::Bold);
    titleFont.setUnderline(sought);
    paintElided(painter, title, label.isEmpty() ? tr("Relay %1").arg(m_relay) : num(m_relay),
                scaled(base, isCompact() ? 0.9 : 1, QFont::Bold), theme.muted);
    paintElided(painter, title.adjusted(isCompact() ? line * 3 / 4 : line, 0, -lampWidth, 0), label,
                titleFont, sought ? theme.accent : theme.text, Qt::AlignLeft, Qt::ElideMiddle);
    paintElided(painter, state, stateText(),
                scaled(base, isCompact() ? 1.05 : 1.35, on == 1 ? QFont::Bold : QFont::Normal),
                on == 1 ? theme.live : theme.muted);
    const QStringList rules = ruleTexts();
    const int lockRoom = m_handle.lockReason(m_relay).isEmpty() ? 0 : 18;
    for (int index = 0; index < rules.size() && !isCompact(); ++index) {
        const int height = state.height() / 2 + 1;
        paintElided(painter,
                    QRect(state.x(), state.y() + index * height, state.width() - lockRoom, height),
                    rules[index], scaled(base, 0.8), theme.accent, Qt::AlignRight);
    }
    if (const std::optional<double> share = timerShare(); share && shown.border == Qt::NoPen) {
        QRectF bar(remark.x(), remark.center().y() - 3, remark.width(), 6);
        painter.fillRect(bar, theme.line);
        bar.setWidth(bar.width() * *share);
        painter.fillRect(bar, theme.live);
    } else if (isCompact() && shown.text.isEmpty()) {
        paintElided(painter, remark, rules.join(", "), scaled(base, 0.8), theme.accent);
    } else {
        // In the middle, since "on" or "off" is the last word.
        paintElided(painter, remark, shown.text, scaled(base, isCompact() ? 0.8 : 0.88),
                    theme.*shown.colour, Qt::AlignLeft, Qt::ElideMiddle);
    }
    if (!isCompact())
        paintElided(painter, remark.translated(0, line), settingsText(), scaled(base, 0.88),
                    theme.muted);
    paintIcon(painter, isButtonDown() ? "online" : "connecting",
              {title.right() - 4, title.center().y() + 1}, isButtonDown() ? 24 : 16,
              isButtonDown() ? theme.staged : blend(theme.cell, theme.text, 0.35F));
    if (!m_handle.lockReason(m_relay).isEmpty())
        paintIcon(painter, "lock", {title.right() - 4, state.center().y()}, 16, theme.text);
}

void RelayTile::fillMenu(QMenu &menu)
{
    for (QAction *action :
         {menu.addAction(icon("timer"), tr("Switch On &For…"), this, &RelayTile::askForTime),
          menu.addAction(tr("&Pulse for 0.5s"), this, [this] { request(StartTimer{500ms}); }),
          menu.addAction(tr("&Toggle"), this, [this] { request(ToggleRelay{}); })}) {
        action->setEnabled(m_on->isEnabled());
        action->setToolTip(m_on->isEnabled() ? QString() : m_on->toolTip());
    }
    menu.addSeparator();
    m_handle.addLockAction(menu, m_relay);
    if (m_handle.controller().mayEdit())
        menu.addAction(tr("&Rename"), this, &RelayTile::renameAsked);
    addWiringActions(menu, m_handle.controller(), {m_handle.id(), LabelKind::Relay, m_relay}, this);
}

void RelayTile::askForTime()
{
    const QString prompt =
        tr("Switch %1 on for how long? For example 0.3s, 90, 5m, 1h30m or 1:30:00.")
            .arg(m_handle.config().mention(LabelKind::Relay, m_relay));
    const auto delay = m_handle.delay(m_relay);
    auto *dialog = new Dialog(tr("Start Timer"), this);
    const QLineEdit *field =
        dialog->addField(prompt, delay ? formatDuration(*delay) : QString(), new DurationEdit);
    dialog->setWork(
        m_handle.controller().isTakeMode() ? tr("Stage") : tr("Start"),
        [this, field]() -> Result<> {
            const Result<std::chrono::milliseconds> time = readTimerTime(field->text().trimmed());
            if (!time)
                return time.error();
            // Queued, so that a question does not open beneath this dialog.
            QMetaObject::invokeMethod(
                this,
                [this, time] {
                    m_handle.controller().request({{m_handle.id(), m_relay, StartTimer{*time}}});
                },
                Qt::QueuedConnection);
            return {};
        });
    // The number may be another load's by then.
    connect(&m_handle.controller().seat(), &Seat::renumbered, dialog, &QDialog::reject);
    dialog->open();
}

void RelayTile::keyPressEvent(QKeyEvent *event)
{
    if (event->key() == Qt::Key_F2)
        emit renameAsked();
    else if (event->keyCombination() == (Qt::CTRL | Qt::Key_L))
        m_handle.toggleLock(m_relay);
    else
        event->ignore();
}

void RelayTile::mouseDoubleClickEvent(QMouseEvent *event)
{
    if (event->pos().y() < m_on->y() || (m_form == Form::Row && event->pos().x() < m_timer->x()))
        emit renameAsked();
}

void RelayTile::contextMenuEvent(QContextMenuEvent *event)
{
    popUpMenu(this, event->globalPos(), [this](QMenu &menu) { fillMenu(menu); });
}

} // namespace rackpanel::ui
