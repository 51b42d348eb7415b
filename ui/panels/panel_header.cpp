#include "ui/panels/panel_header.h"

#include "core/base/text.h"
#include "ui/controller/presence_style.h"
#include "ui/panels/device_menu.h"
#include "ui/style/icons.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/dialog.h"
#include "ui/widgets/plain_text.h"

#include <QApplication>
#include <QPainter>
#include <QToolButton>

namespace rackpanel::ui {

PanelHeader::PanelHeader(DeviceHandle &handle, bool foldable)
    : m_handle(handle),
      m_fold(iconButton("down", {})),
      m_title(new PlainLabel({}, &Theme::text, PlainLabel::Overflow::Elide)),
      m_facts(new PlainLabel({}, &Theme::muted, PlainLabel::Overflow::TwoLines)),
      m_trouble(new PlainLabel({}, &Theme::failed, PlainLabel::Overflow::TwoLines)),
      m_state(new PlainLabel({}, &Theme::text, PlainLabel::Overflow::Elide)),
      m_reconnect(new QToolButton)
{
    m_fold->setObjectName("fold");
    connect(m_fold, &QToolButton::clicked, this, &PanelHeader::foldAsked);
    m_title->setFont(scaled(font(), 1.15, QFont::Bold));
    m_title->setMaximumWidth(16 * fontMetrics().height());
    m_facts->setObjectName("model");
    m_trouble->setObjectName("trouble");
    for (PlainLabel *label : {m_facts, m_trouble})
        label->setFont(scaled(font(), 0.86));
    m_reconnect->setText(tr("Reconnect"));
    m_reconnect->setObjectName("reconnect");
    m_reconnect->setToolTip(tr("Ask the device on this port again."));
    m_reconnect->setFocusPolicy(Qt::TabFocus);
    connect(m_reconnect, &QToolButton::clicked, this,
            [this] { m_handle.controller().seat().reconnect(m_handle.id()); });
    m_state->setObjectName("state");
    // paintEvent() puts the state's icon in the margin.
    m_state->setContentsMargins(22, 0, 0, 0);
    m_state->setFixedWidth(24
                           + fontMetrics().horizontalAdvance(styleOf(Presence::Connecting).text));

    auto *row = createLayout<QHBoxLayout>(this, {0, 1, 0, 2}, 4);
    row->addWidget(m_fold);
    m_fold->setVisible(foldable);
    row->addWidget(m_title);
    row->addSpacing(6);
    row->addWidget(m_facts, 1);
    row->addWidget(m_trouble, 1);
    row->addWidget(m_reconnect);
    row->addWidget(m_state);
    if (!handle.model().isSwitcher())
        addCardButtons(*row);
    if (handle.state().front) {
        QToolButton *front = iconButton("panel", tr("Front panel of the simulated device"));
        front->setObjectName("frontPanel");
        connect(front, &QToolButton::clicked, this,
                [this] { showFrontPanel(m_handle.controller(), m_handle.id(), this); });
        row->addWidget(front);
    }
    m_editing << menuButton(tr("Device menu"), [this](QMenu &menu) {
        fillDeviceMenu(menu, m_handle.controller(), m_handle.id(), this);
        emit fillingMenu(menu);
    });
    m_editing.last()->setObjectName("deviceMenu");
    row->addWidget(m_editing.last());
    connect(&handle, &DeviceHandle::changed, this, &PanelHeader::refresh);
    setFolded(false);
}

void PanelHeader::addCardButtons(QBoxLayout &row)
{
    for (const bool on : {true, false}) {
        auto *button = new QToolButton;
        button->setText(on ? tr("All On") : tr("All Off"));
        button->setObjectName(on ? "allOn" : "allOff");
        button->setFocusPolicy(Qt::TabFocus);
        button->setSizePolicy(QSizePolicy::Fixed, QSizePolicy::Expanding);
        connect(button, &QToolButton::clicked, this, [this, on] { switchAll(on); });
        row.addWidget(button);
        m_switching << button;
    }
    QToolButton *settings = iconButton("settings", tr("Delays, buttons and firmware"));
    settings->setObjectName("cardSettings");
    connect(settings, &QToolButton::clicked, this,
            [this] { emit m_handle.controller().benchAsked(m_handle.id()); });
    row.addWidget(settings);
    m_editing << settings;
}

void PanelHeader::switchAll(bool on)
{
    const auto request = [this, on] {
        if (!m_handle.isGone())
            m_handle.controller().request(
                changesFor(m_handle.id(), k8090::allRelays, SwitchRelay{on}), Request::Kind::All);
    };
    // Take mode needs no confirmation dialog, since nothing is sent until Take.
    if (!on || m_handle.controller().isTakeMode()) {
        request();
        return;
    }
    const DeviceConfig &card = m_handle.config();
    QStringList names;
    for (const int relay : (k8090::allRelays - m_handle.state().locked).numbers()) {
        if (!card.interlockOf(relay))
            names << card.mention(LabelKind::Relay, relay);
    }
    confirm(this, tr("All On"),
            tr("Switch these on, on %1?\n\n%2").arg(card.title(), names.join('\n')),
            tr("Switch Them On"), request);
}

void PanelHeader::setFolded(bool folded)
{
    m_folded = folded;
    m_fold->setIcon(icon(folded ? "right" : "down", &Theme::muted));
    m_fold->setToolTip(folded ? tr("Unfold") : tr("Fold to one line"));
    m_fold->setAccessibleName(m_fold->toolTip());
    refresh();
}

QString PanelHeader::modelText() const
{
    // Leave out whatever the device's title already says.
    const DeviceConfig &config = m_handle.config();
    const bool namesModel = config.title().contains(config.model->name, Qt::CaseInsensitive);
    QStringList facts;
    if (m_handle.state().front)
        facts << (namesModel ? tr("Simulated") : tr("Simulated %1").arg(config.model->name));
    else if (!namesModel)
        facts << config.model->name;
    if (config.model->format().machines > 1
        && !(namesModel && config.title().endsWith(' ' + QString::number(config.machine))))
        facts << tr("machine %1").arg(config.machine);
    if (config.model->level == Level::Audio
        && !config.title().contains(tr("audio"), Qt::CaseInsensitive))
        facts << tr("audio");
    return facts.join(", ");
}

QString PanelHeader::summary() const
{
    const DeviceConfig &config = m_handle.config();
    const auto name = [&config](LabelKind kind, int number) {
        const QString label = config.label(kind, number);
        return number == offInput ? tr("off") : label.isEmpty() ? num(number) : label;
    };
    QStringList parts;
    for (int number = 1; number <= config.model->channels(); ++number) {
        const std::optional<int> value = m_handle.reading(number).confirmed;
        if (config.model->isSwitcher())
            parts << tr("%1 ← %2")
                         .arg(num(number), value ? name(LabelKind::Input, *value)
                                           : m_handle.isSplit(number) ? tr("split")
                                                                      : "?")
                         .replace(' ', QChar::Nbsp);
        else if (value != 0)
            parts << name(LabelKind::Relay, number) + (value ? "" : "?");
    }
    if (config.model->isSwitcher())
        return parts.join(",  ");
    return parts.isEmpty() ? tr("All off") : tr("On: %1").arg(parts.join(", "));
}

void PanelHeader::refresh()
{
    if (m_handle.isGone())
        return;
    const DeviceState &device = m_handle.state();
    const PresenceStyle look = styleOf(device.presence);
    m_title->setText(m_handle.config().title());
    m_facts->setText(m_folded && device.isOnline() ? summary() : modelText());
    m_facts->setVisible(device.trouble.isEmpty());
    m_trouble->showText(device.trouble);
    m_state->setText(look.text);
    m_state->setColour(look.colour);
    showButton(m_reconnect, device.isHalted);
    for (QWidget *widget : std::as_const(m_editing))
        widget->setVisible(m_handle.controller().mayEdit());
    const bool usable = device.isOnline() || m_handle.controller().isTakeMode();
    for (QWidget *widget : std::as_const(m_switching)) {
        if (!usable)
            widget->clearFocus();
        enableIf(widget, usable, m_handle.offlineReason());
    }
}

void PanelHeader::paintEvent(QPaintEvent *)
{
    const PresenceStyle look = styleOf(m_handle.state().presence);
    QPainter painter(this);
    paintIcon(painter, look.icon, m_state->pos() + QPoint(11, m_state->height() / 2), 16,
              Theme(palette()).*look.colour);
}

void PanelHeader::mousePressEvent(QMouseEvent *event)
{
    m_pressedAt = event->pos();
}

void PanelHeader::mouseMoveEvent(QMouseEvent *event)
{
    // Only the mouse drags a panel. On a touch screen, dragging scrolls.
    m_dragging |=
        m_fold->isVisible() && m_handle.controller().mayEdit() && event->buttons() == Qt::LeftButton
        && event->deviceType() != QInputDevice::DeviceType::TouchScreen
        && (event->pos() - m_pressedAt).manhattanLength() > 2 * QApplication::startDragDistance();
    if (m_dragging)
        setCursor(Qt::DragMoveCursor);
}

void PanelHeader::mouseReleaseEvent(QMouseEvent *event)
{
    unsetCursor();
    if (std::exchange(m_dragging, false))
        emit dropped(event->globalPosition().toPoint());
    else if (m_trouble->isVisible() && m_trouble->geometry().contains(event->pos()))
        showText(window(), m_handle.config().title(), m_trouble->text());
}

} // namespace rackpanel::ui
