#include "ui/setup/detect_dialog.h"

#include "core/base/text.h"
#include "core/link/ports.h"
#include "ui/widgets/misclick_guard.h"
#include "ui/widgets/plain_text.h"

#include <QCheckBox>
#include <QProgressBar>
#include <QPushButton>

namespace rackpanel::ui {

DetectDialog::DetectDialog(WindowController &controller, const QString &port, QWidget *parent)
    : Dialog(tr("Detect on %1").arg(portTitle(port)), parent),
      m_controller(controller),
      m_port(port),
      m_status(new PlainLabel),
      m_progress(new QProgressBar)
{
    m_status->setObjectName("status");
    m_progress->setTextVisible(false);
    m_progress->setAccessibleName(tr("Progress"));
    body().addWidget(m_status);
    body().addWidget(m_progress);
    m_add = setWork(tr("Add"), [this] { return add(); });
    m_add->setEnabled(false);
    m_add->setToolTip(tr("Nothing new has been found."));

    connect(&controller.seat(), &Seat::searchProgress, this,
            [this](const events::SearchProgress &progress) {
                m_progress->setRange(0, progress.steps);
                m_progress->setValue(progress.step);
                m_status->setText(
                    tr("%1\nOnly questions are sent; nothing is switched.").arg(progress.text));
            });
    connect(this, &QDialog::rejected, this, &DetectDialog::stopSearch);
    controller.seat().search(port, this, std::bind_front(&DetectDialog::offer, this));
}

DetectDialog::~DetectDialog()
{
    stopSearch();
}

void DetectDialog::stopSearch()
{
    if (std::exchange(m_searching, false))
        m_controller.seat().search({});
}

void DetectDialog::offer(const Result<QList<DetectedDevice>> &found)
{
    if (!std::exchange(m_searching, false))
        return;
    const QList<DetectedDevice> devices = found ? *found : QList<DetectedDevice>();
    MisclickGuard::suspendClicks(this);
    m_progress->hide();
    m_status->setText(!found ? found.error().text : tr("Found on %1:").arg(m_port));
    QList<int> known;
    for (const LinkConfig &link : m_controller.config().links) {
        for (const DeviceConfig &device :
             samePort(link.port, m_port) ? link.devices : QList<DeviceConfig>())
            known << device.machine;
    }
    auto *grid = new QGridLayout;
    body().addLayout(grid);
    for (const DetectedDevice &device : devices) {
        const bool isNew = !known.contains(device.machine);
        const Row row{
            device.machine,
            new QCheckBox(
                (isNew ? tr("Machine %1") : tr("Machine %1 (in the rack)")).arg(device.machine)),
            new ComboBox};
        row.wanted->setChecked(isNew);
        row.wanted->setEnabled(isNew);
        row.model->setAccessibleName(tr("Model of machine %1").arg(device.machine));
        for (const Model &model : allModels()) {
            if (&model == device.model || (device.isGuess && model.codec == device.model->codec))
                row.model->addItem(model.name);
        }
        row.model->setCurrentText(device.model->name);
        // A chain of sixteen goes in two columns.
        const int place = static_cast<int>(m_rows.size());
        grid->addWidget(row.wanted, place % 8, place / 8 * 2);
        grid->addWidget(row.model, place % 8, place / 8 * 2 + 1);
        m_rows << row;
        if (isNew) {
            m_add->setEnabled(true);
            m_add->setToolTip({});
            m_add->setFocus();
        }
    }
    if (std::ranges::any_of(devices, &DetectedDevice::isGuess))
        body().addWidget(
            new PlainLabel(tr("A VS-808 and a VS-606 give the same answers, but for outputs 7 and "
                              "8. Check each suggestion against the unit's front."),
                           &Theme::muted));
}

Result<> DetectDialog::add()
{
    return m_controller.seat().edit([this](RackConfig &config) -> Result<> {
        for (const Row &row : std::as_const(m_rows)) {
            if (!row.wanted->isChecked())
                continue;
            const Model *model = *findModel(row.model->currentText());
            const QString name = m_rows.size() > 1
                                     ? tr("%1 no. %2").arg(model->name, num(row.machine))
                                     : model->name;
            if (Result<> placed = config.place({.id = config.unusedId(model->name),
                                                .name = name,
                                                .model = model,
                                                .machine = row.machine},
                                               m_port);
                !placed)
                return placed;
        }
        return {};
    });
}

} // namespace rackpanel::ui
