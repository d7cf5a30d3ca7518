// Enlarges the picture of a sheet. The large pictures are data, so that the page decodes none until then.
import { button } from './data.js';

const enlarged = document.getElementById('enlarged');
let sheets;

function enlarge(sheet) {
  sheets ??= JSON.parse(document.getElementById('sheets').textContent);
  const image = sheet.querySelector('.image').cloneNode(true);
  const picture = image.querySelector('img');
  picture.src = `data:image/webp;base64,${sheets[sheet.dataset.large]}`;
  enlarged.querySelector('p').textContent = `${sheet.parentElement.querySelector('.name').textContent}: ${picture.alt}`;
  enlarged.querySelector('.image').replaceWith(image);
  enlarged.showModal();
  image.querySelector('.mark')?.scrollIntoView({ block: 'center', inline: 'center' });
}

for (const sheet of document.querySelectorAll('.sheet')) {
  const opener = button('Enlarge', () => enlarge(sheet));
  opener.prepend(sheet.firstElementChild);
  sheet.append(opener);
}
enlarged.onclick = ({ target }) => {
  if (target === enlarged || target.localName === 'button') enlarged.close();
};
