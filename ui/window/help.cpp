#include "ui/window/help.h"

#include "core/base/text.h"
#include "ui/style/icons.h"
#include "ui/widgets/dialog.h"
#include "ui/widgets/plain_text.h"

#include <QCoreApplication>
#include <QFormLayout>
#include <QGroupBox>

namespace rackpanel::ui {
namespace {

QGroupBox *createLegend(const QString &title, const QList<std::pair<QString, QString>> &rows)
{
    auto *box = new QGroupBox(title);
    auto *form = new QFormLayout(box);
    form->setHorizontalSpacing(16);
    for (const auto &[term, meaning] : rows)
        form->addRow(new QLabel(term), new QLabel(meaning));
    return box;
}

} // namespace

void showKeysAndMarks(QWidget *parent)
{
    auto *dialog = new Dialog(Text::tr("Keys and Marks"), parent);
    auto *row = new QHBoxLayout;
    row->addWidget(
        createLegend(Text::tr("Keys"),
                     {{Text::tr("F6, Tab"), Text::tr("next pane, next control")},
                      {Text::tr("Arrows, Space"), Text::tr("move in a grid, route")},
                      {Text::tr("F2, Shift+F2"), Text::tr("rename; rename the input")},
                      {Text::tr("Ctrl+L"), Text::tr("lock or unlock")},
                      {Text::tr("Ctrl+T"), Text::tr("take mode")},
                      {Text::tr("Enter, Escape"), Text::tr("take, cancel")},
                      {Text::tr("Ctrl+Z, Ctrl+Y"), Text::tr("undo, redo")},
                      {Text::tr("Ctrl+Enter"), Text::tr("recall the selected preset")},
                      {Text::tr("Ctrl+1 to Ctrl+9"), Text::tr("recall the preset with that key")},
                      {Text::tr("Ctrl+B"), Text::tr("buttons or grids")},
                      {Text::tr("Ctrl+F"), Text::tr("find a device, label or preset")}}));
    row->addWidget(createLegend(
        Text::tr("Marks in the grid"),
        {{Text::tr("Tick"), Text::tr("the device confirmed this route")},
         {Text::tr("Three dots"), Text::tr("sent, not yet confirmed")},
         {Text::tr("Cross"), Text::tr("asked for, and failed")},
         {Text::tr("Diamond"), Text::tr("staged for Take")},
         {Text::tr("Dotted ring"), Text::tr("the selected preset would set it")},
         {Text::tr("Question mark"), Text::tr("not known; ringed where last seen")},
         {Text::tr("Padlock, hatching"), Text::tr("locked")},
         {Text::tr("Dot or ring at an input"), Text::tr("it has a signal, or none")}}));
    dialog->body().addLayout(row);
    dialog->buttons().addButton(QDialogButtonBox::Close);
    dialog->setMinimumWidth(dialog->sizeHint().width());
    dialog->open();
}

void showAbout(QWidget *parent)
{
    auto *dialog = new Dialog(Text::tr("About Rackpanel"), parent);
    auto *picture = new QLabel;
    picture->setPixmap(applicationIcon().pixmap(64));
    auto *title =
        new PlainLabel(Text::tr("Rackpanel %1").arg(QCoreApplication::applicationVersion()));
    title->setObjectName("version");
    title->setFont(scaled(title->font(), 1.4, QFont::Bold));
    dialog->body().addWidget(picture);
    dialog->body().addWidget(title);
    dialog->body().addWidget(new PlainLabel(
        Text::tr("A control panel for Kramer VS-808, VS-606, VS-1202N and BC-2081S video switchers "
                 "and the Velleman K8090 relay card.\n\nTested against simulators and published "
                 "captures, and on no hardware. Runs on Qt %1.")
            .arg(qVersion())));
    dialog->buttons().addButton(QDialogButtonBox::Close);
    dialog->open();
}

} // namespace rackpanel::ui
