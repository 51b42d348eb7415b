#include "ui/panels/device_panel.h"

#include "ui/desk/state_look.h"
#include "ui/grid/crosspoint_grid.h"
#include "ui/panels/device_menu.h"
#include "ui/relays/relay_board.h"
#include "ui/style/icons.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/plain_text.h"

#include <QBoxLayout>
#include <QPainter>
#include <QToolButton>

namespace rackpanel::ui {

DevicePanel::DevicePanel(Desk &desk, const QString &id)
    : m_handle(desk, id),
      m_title(new PlainLabel({}, &Theme::text, PlainLabel::Overflow::Elide)),
      m_model(new PlainLabel({}, &Theme::muted, PlainLabel::Overflow::Elide)),

      m_state(new PlainLabel({}, &Theme::text, PlainLabel::Overflow::Elide)),
      m_trouble(new PlainLabel({}, &Theme::failed)),
      m_reconnect(new QToolButton)
{
    setObjectName("panel:" + id);
    m_title->setFont(scaled(font(), 1.2, QFont::Bold));
    m_state->setObjectName("state");
    m_state->setSizePolicy(QSizePolicy::Fixed, QSizePolicy::Preferred);
    m_trouble->setObjectName("trouble");
    // paintEvent() puts the state's icon in the margin.
    m_state->setContentsMargins(26, 0, 0, 0);
    m_state->setMinimumHeight(30);

    auto *column = new QVBoxLayout(this);
    column->setContentsMargins(12, 6, 10, 10);
    column->setSpacing(4);
    auto *header = new QHBoxLayout;
    column->addLayout(header);
    header->addWidget(m_title);
    header->addSpacing(4);
    header->addWidget(m_model, 1);
    if (!m_handle.model().isSwitcher())
        addCardButtons(*header);

    m_reconnect->setText(tr("Reconnect"));
    m_reconnect->setObjectName("reconnect");
    m_reconnect->setToolTip(tr("Ask the device on this port again."));
    connect(m_reconnect, &QToolButton::clicked, this,
            [this] { m_handle.desk().seat().reconnect(m_handle.id()); });
    header->addWidget(m_reconnect);
    header->addWidget(m_state);
    if (m_handle.state().front) {
        QToolButton *front = iconButton("panel", tr("Front panel of the simulated device"));
        front->setObjectName("frontPanel");
        connect(front, &QToolButton::clicked, this,
                [this] { showFrontPanel(m_handle.desk(), m_handle.id(), parentWidget()); });
        header->addWidget(front);
    }
    m_editing << menuButton(tr("Device menu"), [this](QMenu &menu) {
        fillDeviceMenu(menu, m_handle.desk(), m_handle.id(), parentWidget());
    });
    m_editing.last()->setObjectName("deviceMenu");
    header->addWidget(m_editing.last());
    column->addWidget(m_trouble);
    column->addWidget(m_handle.model().isSwitcher()
                          ? static_cast<QWidget *>(new CrosspointGrid(m_handle))
                          : new RelayBoard(m_handle));
    connect(&m_handle, &DeviceHandle::changed, this, &DevicePanel::refresh);
    refresh();
}

DevicePanel::~DevicePanel()
{
    // The children use the handle, which as a member would go before them.
    qDeleteAll(findChildren<QWidget *>(Qt::FindDirectChildrenOnly));
}

void DevicePanel::addCardButtons(QHBoxLayout &header)
{
    for (const bool on : {true, false}) {
        auto *button = new QToolButton;
        button->setText(on ? tr("All On") : tr("All Off"));
        button->setObjectName(on ? "allOn" : "allOff");
        button->setFocusPolicy(Qt::TabFocus);
        button->setMinimumHeight(28);
        connect(button, &QToolButton::clicked, this, [this, on] {
            m_handle.desk().request(changesFor(m_handle.id(), k8090::allRelays, SwitchRelay{on}),
                                    Request::Kind::Bulk);
        });
        header.addWidget(button);
        m_switching << button;
    }
    QToolButton *settings = iconButton("settings", tr("Delays, buttons and firmware"));
    settings->setObjectName("cardSettings");
    connect(settings, &QToolButton::clicked, this,
            [this] { showCardSettings(m_handle.desk(), m_handle.id(), parentWidget()); });
    header.addWidget(settings);
    m_editing << settings;
}

void DevicePanel::refresh()
{
    if (m_handle.isGone())
        return;
    const DeviceState &device = m_handle.state();
    const DeviceConfig &config = m_handle.config();
    const StateLook look = lookOf(device.presence);
    m_title->setText(config.title());
    m_model->setText(device.front ? tr("Simulated %1").arg(config.modelText())
                                  : config.modelText());
    m_state->setText(look.text);
    m_state->setColour(look.colour);
    m_trouble->showText(device.trouble);
    m_reconnect->setVisible(device.isHalted);
    setAccessibleName(tr("%1, %2").arg(config.title(), look.text));
    for (QWidget *widget : std::as_const(m_editing))
        widget->setVisible(m_handle.desk().mayEdit());
    for (QWidget *widget : std::as_const(m_switching)) {
        const bool usable = device.isOnline() || m_handle.desk().isTakeMode();
        if (!usable)
            widget->clearFocus();
        widget->setEnabled(usable);
        widget->setToolTip(usable ? QString() : toolTipText(m_handle.absence()));
    }
}

void DevicePanel::paintEvent(QPaintEvent *)
{
    const Theme theme(palette());
    const StateLook look = lookOf(m_handle.state().presence);
    QPainter painter(this);
    paintCard(painter, rect(), theme.surface, theme.line);
    if (!m_handle.isGone())
        paintIcon(painter, look.icon, m_state->pos() + QPoint(14, m_state->height() / 2), 16,
                  theme.*look.colour);
}

} // namespace rackpanel::ui
