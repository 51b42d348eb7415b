#include "ui/buttons/button_view.h"

#include "core/base/text.h"
#include "ui/buttons/preset_keys.h"
#include "ui/buttons/route_keys.h"
#include "ui/controller/presence_style.h"
#include "ui/panels/device_panel.h"
#include "ui/relays/relay_board.h"
#include "ui/style/icons.h"
#include "ui/widgets/misclick_guard.h"
#include "ui/widgets/plain_text.h"

#include <QButtonGroup>
#include <QPushButton>
#include <QStackedLayout>
#include <QStyledItemDelegate>

namespace rackpanel::ui {
namespace {

constexpr int tabHeight = 40;

} // namespace

ButtonView::ButtonView(WindowController &controller)
    : m_controller(controller),
      m_tabs(new QButtonGroup(this)),
      m_devices(new ComboBox),
      m_pages(new QStackedLayout),
      m_presets(new PresetKeys(controller))
{
    auto *bar = new QHBoxLayout;
    for (const auto &[page, text] :
         {std::pair(Routes, tr("Routes")), std::pair(Relays, tr("Relays")),
          std::pair(Presets, tr("Presets"))}) {
        auto *tab = new QPushButton(text);
        tab->setCheckable(true);
        tab->setFixedSize(8 * fontMetrics().height(), tabHeight);
        tab->setFont(scaled(font(), 1.05, QFont::Bold));
        m_tabs->addButton(tab, page);
        bar->addWidget(tab);
    }
    m_devices->setObjectName("device");
    m_devices->setAccessibleName(tr("Device"));
    m_devices->setFixedHeight(tabHeight);
    m_devices->setMaximumWidth(420);
    m_devices->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    m_devices->setItemDelegate(new QStyledItemDelegate(m_devices));
    bar->addSpacing(12);
    bar->addWidget(m_devices, 100);
    bar->addStretch(1);
    auto *nothing = new PlainLabel(tr("The rack has no device of this sort."), &Theme::muted);
    nothing->setAlignment(Qt::AlignCenter);
    m_pages->addWidget(m_nothing = nothing);
    m_pages->addWidget(m_presets);
    auto *column = createLayout<QVBoxLayout>(this, {8, 4, 8, 2}, 6);
    column->addLayout(bar);
    column->addLayout(m_pages, 1);

    const bool hasSwitcher =
        std::ranges::any_of(controller.config().devices(),
                            [](const DeviceConfig *device) { return device->model->isSwitcher(); });
    m_tabs->button(hasSwitcher ? Routes : Relays)->setChecked(true);
    setFocusProxy(m_tabs->button(Routes));
    connect(m_tabs, &QButtonGroup::idToggled, this, [this](int, bool checked) {
        if (checked)
            showPage();
    });
    connect(m_devices, &QComboBox::activated, this, [this] {
        m_chosen[m_tabs->checkedId()] = m_devices->currentData().toString();
        showPage();
    });
    connect(&controller.seat(), &Seat::configChanged, this, [this] {
        const DevicePanel *before = m_panel;
        showPage();
        if (m_panel != before)
            MisclickGuard::suspendClicks(this);
    });
    connect(&controller.seat(), &Seat::presenceChanged, this, [this](const QString &id) {
        const PresenceStyle look = styleOf(m_controller.state().device(id).presence);
        m_devices->setItemIcon(m_devices->findData(id), icon(look.icon, look.colour));
    });
    showPage();
}

void ButtonView::listDevices()
{
    const int page = m_tabs->checkedId();
    m_devices->hidePopup();
    m_devices->clear();
    for (const DeviceConfig *device : m_controller.config().devices()) {
        if (page == Presets || device->model->isSwitcher() != (page == Routes))
            continue;
        const PresenceStyle look = styleOf(m_controller.state().device(device->id).presence);
        m_devices->addItem(icon(look.icon, look.colour), printable(device->title()), device->id);
        m_devices->setItemData(m_devices->count() - 1, QSize(0, tabHeight), Qt::SizeHintRole);
    }
    m_devices->setCurrentIndex(std::max(0, m_devices->findData(m_chosen.value(page))));
    m_chosen[page] = m_devices->currentData().toString();
    // A single device needs no picker, since its panel shows the name.
    m_devices->setVisible(m_devices->count() > 1);
}

void ButtonView::showPage()
{
    listDevices();
    showPanel(m_devices->currentData().toString());
    m_pages->setCurrentWidget(m_panel                          ? m_panel
                              : m_tabs->checkedId() == Presets ? m_presets
                                                               : m_nothing);
}

void ButtonView::showPanel(const QString &id)
{
    if (m_panel && m_panel->handle().id() == id
        && m_panel->handle().state().unit == m_controller.state().device(id).unit
        && !m_panel->isOutdated())
        return;
    if (DevicePanel *old = std::exchange(m_panel, nullptr)) {
        dropFocusWithin(old);
        m_pages->removeWidget(old);
        old->hide();
        old->deleteLater();
    }
    if (id.isEmpty())
        return;
    m_panel = new DevicePanel(m_controller, id, [](DeviceHandle &handle) -> QWidget * {
        if (handle.model().isSwitcher())
            return new RouteKeys(handle);
        return new RelayBoard(handle, true);
    });
    m_panel->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
    m_pages->addWidget(m_panel);
}

} // namespace rackpanel::ui
