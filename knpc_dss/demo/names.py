"""Real Kuwaiti areas, and common first and family names that are paired at random."""

import random
from collections.abc import Iterator
from itertools import count

_PLACES = {
    "Capital": "Sharq, Dasma, Daiya, Mansouriya, Shamiya, Kaifan, Khaldiya, Adailiya, Rawda, Nuzha, Faiha, Qadsiya, "
    "Yarmouk, Qortuba, Surra, Shuwaikh, Sulaibikhat, Doha",
    "Hawalli": "Hawalli, Salmiya, Jabriya, Rumaithiya, Salwa, Bayan, Mishref, Shaab, Zahra, Hitteen, Salam, Shuhada",
    "Farwaniya": "Farwaniya, Khaitan, Omariya, Rabiya, Andalous, Ardiya, Firdous, Rehab, Riggae, Ishbiliya, "
    "Jleeb Al-Shuyoukh, Sabah Al-Nasser, Abdullah Al-Mubarak, Dajeej",
    "Mubarak Al-Kabeer": "Sabah Al-Salem, Qurain, Adan, Qusour, Messila, Abu Fatira, Funaitees, Sabhan, "
    "Mubarak Al-Kabeer",
    "Ahmadi": "Ahmadi, Fahaheel, Mangaf, Abu Halifa, Mahboula, Fintas, Egaila, Riqqa, Hadiya, Sabahiya, Dhaher, "
    "Jaber Al-Ali, Fahad Al-Ahmad, Ali Sabah Al-Salem, Shuaiba, Mina Abdullah, Wafra, Khairan, Nuwaiseeb, Zour",
    "Jahra": "Jahra, Qasr, Waha, Oyoun, Naeem, Naseem, Taima, Saad Al-Abdullah, Sulaibiya, Kabd, Mutlaa, Abdali, Salmi",
}

# (how common, first names, family names)
_PEOPLE = (
    (
        3,
        "أحمد, محمد, خالد, يوسف, عمر, علي, حسن, إبراهيم, مصطفى, طارق, سامي, وليد, ناصر, فهد, مريم, نورة, سارة, هدى",
        "الحداد, النجار, الخطيب, منصور, سليمان, عثمان, رمضان, شاهين, الصالح, عبد الله, حمدان, درويش, سالم, مراد",
    ),
    (
        2,
        "Adel, Bassam, Hani, Karim, Mahmoud, Nabil, Rami, Sherif, Tamer, Yasser, Ziad, Dina, Layla, Salma",
        "Abbas, Awad, Fawzi, Ghanem, Hamdi, Ismail, Kamal, Mostafa, Nasr, Saad, Taha, Zaki",
    ),
    (
        3,
        "Anil, Arjun, Biju, Deepak, Manoj, Naveen, Prakash, Rajesh, Sanjay, Suresh, Vinod, Anita, Priya, Lakshmi",
        "Das, Joseph, Kumar, Mathew, Menon, Nair, Pillai, Rao, Reddy, Sharma, Thomas, Varghese",
    ),
    (
        2,
        "Arif, Bilal, Faisal, Habib, Imran, Kamrul, Rafiq, Rashed, Shahid, Tanvir, Usman, Zahid",
        "Ahmed, Akhtar, Alam, Chowdhury, Hossain, Iqbal, Islam, Malik, Miah, Rahman, Uddin",
    ),
    (
        1,
        "Angelo, Carlo, Dennis, Jerome, Mark, Noel, Ramon, Grace, Joy, Maricel",
        "Bautista, Castillo, Cruz, Flores, Garcia, Mendoza, Ramos, Reyes, Santos",
    ),
)


def station_names() -> Iterator[tuple[str, str]]:
    """(governorate, name), without end: names are numbered once the places run out."""
    for lap in count(1):
        for governorate, places in _PLACES.items():
            for place in places.split(", "):
                yield governorate, place if lap == 1 else f"{place} {lap}"


def employee_names(rng: random.Random) -> Iterator[str]:
    """Without end. A name repeats only when new ones have become hard to find."""
    used = set()
    while True:
        for _attempt in range(20):
            _, first, family = rng.choices(_PEOPLE, [people[0] for people in _PEOPLE])[0]
            name = f"{rng.choice(first.split(', '))} {rng.choice(family.split(', '))}"
            if name not in used:
                break
        used.add(name)
        yield name
