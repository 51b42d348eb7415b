#include "ui/setup/label_transfer.h"

#include "core/base/encoding.h"
#include "core/base/text.h"
#include "core/labels/label_file.h"
#include "core/storage/storage.h"
#include "ui/controller/device_picker.h"
#include "ui/controller/edit_dialog.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/plain_text.h"

#include <QComboBox>
#include <QDir>
#include <QFormLayout>
#include <QTreeWidget>

namespace rackpanel::ui {
namespace {

/// The code pages that spreadsheets commonly save in, as far as this Qt knows them.
QComboBox *createEncodingBox()
{
    const std::initializer_list<std::pair<QString, QString>> encodings{
        {"UTF-8", Text::tr("Unicode")},
        {"Windows-1252", Text::tr("Western European")},
        {"Windows-1250", Text::tr("Central European")},
        {"Windows-1257", Text::tr("Baltic")},
        {"Windows-1251", Text::tr("Cyrillic")},
        {"Windows-1253", Text::tr("Greek")},
        {"Windows-1254", Text::tr("Turkish")},
        {"Windows-1255", Text::tr("Hebrew")},
        {"Windows-1256", Text::tr("Arabic")},
        {"macintosh", Text::tr("Mac")},
        {"GB18030", Text::tr("Simplified Chinese")},
        {"Big5", Text::tr("Traditional Chinese")},
        {"Shift_JIS", Text::tr("Japanese")},
        {"EUC-KR", Text::tr("Korean")},
        {"UTF-16LE", Text::tr("Unicode")},
        {"Locale", Text::tr("This computer's")}};
    auto *box = new ComboBox;
    box->setObjectName("encoding");
    for (const auto &[name, use] : encodings) {
        if (isEncoding(name))
            box->addItem(QString("%1 (%2)").arg(use, name), name);
    }
    return box;
}

/// Shows what a label file would change, in the encoding and for the device that the user chooses.
class LabelPreview final : public EditDialog
{
public:
    LabelPreview(WindowController &controller, QByteArray bytes, QString path, QWidget *parent)
        : EditDialog(Text::tr("Import Labels"), controller, parent),
          m_bytes(std::move(bytes)),
          m_path(std::move(path)),
          m_table(
              createTable(Text::tr("Labels that change"), {Text::tr("Device"), Text::tr("Where"),
                                                           Text::tr("Now"), Text::tr("Becomes")}))
    {
        m_device->setObjectName("device");
        m_form->addRow(Text::tr("&Encoding"), m_encoding);
        m_form->addRow(Text::tr("&For"), m_device);
        m_form->setRowVisible(m_encoding, !decodeText(m_bytes, m_path));
        body().addLayout(m_form);
        body().addWidget(m_summary);
        body().addWidget(m_table);
        connect(m_encoding, &QComboBox::currentIndexChanged, this, &LabelPreview::readSheet);
        connect(m_device, &QComboBox::currentIndexChanged, this, &LabelPreview::showChanges);
        connect(&controller.seat(), &Seat::configChanged, this, &LabelPreview::showChanges);
        readSheet();
        setEdit(Text::tr("Import"), [this] {
            const Result<QList<LabelChange>> all = changes();
            return all ? Result<RoomEdit>(ofRack(std::bind_front(applyLabels, *all))) : all.error();
        });
        resize(680, 420);
        setManualPage("files.md#label-files");
    }

private:
    void readSheet()
    {
        const QString encoding = m_encoding->currentData().toString();
        const Result<QString> text = decodeText(m_bytes, m_path, encoding);
        m_sheet = text ? readLabelSheet(m_bytes, m_path, encoding)
                       : Error{Text::tr("%1 Choose the encoding in which the labels look right.")
                                   .arg(text.error().text)};
        const QSignalBlocker silence(m_device);
        m_device->clear();
        const RackConfig &rack = controller().config();
        listDevices(*m_device, rack,
                    m_sheet && m_sheet->needsDevice() ? devicesFitting(*m_sheet, rack)
                                                      : QStringList());
        m_form->setRowVisible(m_device, m_device->count() > 0);
        showChanges();
    }

    Result<QList<LabelChange>> changes() const
    {
        return m_sheet ? labelChanges(*m_sheet, controller().config(),
                                      m_device->currentData().toString())
                       : m_sheet.error();
    }

    void showChanges()
    {
        const Result<QList<LabelChange>> all = changes();
        check(all);
        m_table->clear();
        for (const LabelChange &change : all ? *all : QList<LabelChange>())
            m_table->addTopLevelItem(new QTreeWidgetItem(
                {controller().config().device(change.device)->title(),
                 DeviceConfig().mention(change.kind, change.number), printable(change.from),
                 change.to.isEmpty() ? Text::tr("(no label)") : printable(change.to)}));
        m_summary->setText(Text::tr("Labels that would change: %1. All others stay as they are.")
                               .arg(m_table->topLevelItemCount()));
    }

    QByteArray m_bytes;
    QString m_path;
    Result<LabelSheet> m_sheet;
    QFormLayout *m_form = new QFormLayout;
    QComboBox *m_encoding = createEncodingBox();
    QComboBox *m_device = new ComboBox;
    PlainLabel *m_summary = new PlainLabel;
    QTreeWidget *m_table;
};

/// Whether a preview has anything to offer. If not, the user has been told why.
bool needsPreview(WindowController &controller, const QByteArray &bytes, const QString &path)
{
    if (!isWorkbook(bytes) && !decodeText(bytes, path))
        return true;
    const Result<LabelSheet> sheet = readLabelSheet(bytes, path);
    if (sheet && sheet->needsDevice() && !devicesFitting(*sheet, controller.config()).isEmpty())
        return true;
    const Result<QList<LabelChange>> changes =
        sheet ? labelChanges(*sheet, controller.config(), {}) : sheet.error();
    if (controller.check(changes) && changes->isEmpty())
        controller.inform(Text::tr("No label in %1 differs from the rack's.").arg(path));
    return changes && !changes->isEmpty();
}

} // namespace

void importLabels(WindowController &controller, QWidget *parent)
{
    askFile(parent, FileUse::Open, Text::tr("Import Labels"), QDir::homePath(), "csv txt",
            [&controller, parent](const QString &path) {
                if (const Result<QByteArray> bytes = readFile(path);
                    controller.check(bytes) && needsPreview(controller, *bytes, path))
                    (new LabelPreview(controller, *bytes, path, parent))->open();
            });
}

void exportLabels(WindowController &controller, QWidget *parent)
{
    askFile(
        parent, FileUse::Save, Text::tr("Export Labels"), QDir::home().filePath("labels.csv"),
        "csv", [&controller](const QString &path) {
            if (controller.check(writeLabelFile(path, labelsToCsv(controller.config().devices()))))
                controller.inform(exportCaution(path).isEmpty()
                                      ? Text::tr("The labels are in %1.").arg(path)
                                      : exportCaution(path));
        });
}

} // namespace rackpanel::ui
