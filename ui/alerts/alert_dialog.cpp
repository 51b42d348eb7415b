#include "ui/alerts/alert_dialog.h"

#include "core/base/text.h"
#include "ui/controller/window_controller.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/misclick_guard.h"

#include <QListWidget>
#include <QPushButton>

namespace rackpanel::ui {

AlertDialog::AlertDialog(WindowController &controller, QWidget *parent)
    : Dialog(tr("Alerts"), parent),
      m_controller(controller),
      m_list(new QListWidget),
      m_clear(buttons().addButton(tr("C&lear"), QDialogButtonBox::ActionRole)),
      m_clearAll(buttons().addButton(tr("Clear &All"), QDialogButtonBox::ActionRole))
{
    setObjectName("alertList");
    m_list->setAccessibleName(tr("Alerts"));
    m_list->setWordWrap(true);
    m_list->setSpacing(3);
    m_list->setVerticalScrollMode(QAbstractItemView::ScrollPerPixel);
    m_list->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    addHint(
        tr("These went wrong while nobody was there to see it. Clearing one switches nothing."));
    body().addWidget(m_list, 1);
    buttons().addButton(QDialogButtonBox::Close)->setDefault(true);
    connect(m_clear, &QPushButton::clicked, this,
            [this] { clear(m_list->selectedItems().first()->data(Qt::UserRole).toInt()); });
    connect(m_clearAll, &QPushButton::clicked, this, [this] { clear(std::nullopt); });
    connect(m_list, &QListWidget::itemSelectionChanged, this, &AlertDialog::enableButtons);
    connect(&controller.seat(), &Seat::alertsChanged, this, &AlertDialog::showAlerts);
    showAlerts();
    resize(640, 360);
    setManualPage("alerts.md");
}

void AlertDialog::showAlerts()
{
    const QList<QListWidgetItem *> selection = m_list->selectedItems();
    const int selected = selection.isEmpty() ? 0 : selection.first()->data(Qt::UserRole).toInt();
    // Keep a click on Clear All from removing an alert that has only just appeared.
    if (m_controller.seat().alerts().size() > m_list->count())
        MisclickGuard::suspendClicks(m_clearAll);
    m_list->clear();
    for (const Alert &alert : m_controller.seat().alerts()) {
        auto *item = new QListWidgetItem(alert.time.toString("ddd d MMM yyyy, HH:mm:ss") + '\n'
                                         + printable(alert.toText()));
        item->setData(Qt::UserRole, alert.id);
        m_list->insertItem(0, item);
        if (alert.id == selected)
            m_list->setCurrentItem(item);
    }
    enableButtons();
}

void AlertDialog::enableButtons()
{
    enableIf(m_clear, !m_list->selectedItems().isEmpty(), tr("Select an alert first."));
    enableIf(m_clearAll, m_list->count() > 0, tr("There are no alerts."));
}

void AlertDialog::clear(std::optional<int> id)
{
    m_controller.seat().request(requests::ClearAlerts{id}, this,
                                [this](const Result<> &result) { check(result); });
}

} // namespace rackpanel::ui
